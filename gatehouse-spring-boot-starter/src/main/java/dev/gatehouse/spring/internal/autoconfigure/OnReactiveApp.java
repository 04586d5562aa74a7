package dev.gatehouse.spring.internal.autoconfigure;

import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.boot.web.context.reactive.ReactiveWebApplicationContext;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.WebApplicationContext;

/** Matches a WebFlux app, and one that would be if it had a web server, as in a test of its services. */
class OnReactiveApp extends SpringBootCondition {

    @Override
    public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
        boolean reactive = context.getResourceLoader() instanceof ReactiveWebApplicationContext
                || (isPresent("org.springframework.web.reactive.DispatcherHandler", context)
                        && !isPresent("org.springframework.web.servlet.DispatcherServlet", context)
                        && !(context.getResourceLoader() instanceof WebApplicationContext));
        return new ConditionOutcome(reactive, reactive ? "the app is reactive" : "the app is not reactive");
    }

    private static boolean isPresent(String className, ConditionContext context) {
        return ClassUtils.isPresent(className, context.getClassLoader());
    }

    static final class Not extends OnReactiveApp {
        @Override
        public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
            ConditionOutcome reactive = super.getMatchOutcome(context, metadata);
            return new ConditionOutcome(!reactive.isMatch(), reactive.getConditionMessage());
        }
    }
}
