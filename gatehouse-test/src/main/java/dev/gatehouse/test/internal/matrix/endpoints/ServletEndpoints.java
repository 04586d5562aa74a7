package dev.gatehouse.test.internal.matrix.endpoints;

import dev.gatehouse.test.internal.support.Libraries;
import jakarta.servlet.Servlet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.boot.web.servlet.ServletContextInitializerBeans;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.core.io.Resource;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RequestPredicate;
import org.springframework.web.servlet.function.RequestPredicates;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.support.RouterFunctionMapping;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;
import org.springframework.web.servlet.mvc.ParameterizableViewController;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;

/** Lists what Spring MVC serves. */
public final class ServletEndpoints {

    private ServletEndpoints() {}

    public static void collect(ApplicationContext context, Inventory.Builder inventory) {
        context.getBeansOfType(HandlerMapping.class).values().stream()
                .sorted(AnnotationAwareOrderComparator.INSTANCE)
                .forEach(mapping -> collect(mapping, inventory));
        for (ServletContextInitializer initializer : new ServletContextInitializerBeans(context)) {
            if (initializer instanceof ServletRegistrationBean<?> registration && registration.isEnabled()) {
                Servlet servlet = registration.getServlet();
                boolean listedAbove = servlet instanceof DispatcherServlet dispatcher
                        && context.equals(dispatcher.getWebApplicationContext());
                if (servlet != null && !listedAbove) {
                    inventory.unlisted(
                            "The servlet " + servlet.getClass().getName() + " at " + registration.getUrlMappings());
                }
            }
        }
    }

    private static void collect(HandlerMapping mapping, Inventory.Builder inventory) {
        if (mapping instanceof RequestMappingInfoHandlerMapping annotated) {
            annotated
                    .getHandlerMethods()
                    .forEach((info, method) -> inventory.controller(
                            info.getMethodsCondition().getMethods(),
                            info.getPatternValues(),
                            Conditions.of(
                                    info.getParamsCondition().getExpressions(),
                                    info.getHeadersCondition().getExpressions(),
                                    info.getConsumesCondition().getExpressions(),
                                    info.getProducesCondition().getExpressions(),
                                    Libraries.BOOT_4 ? Boot4Versioning.versionOf(info) : null),
                            method));
        } else if (mapping instanceof RouterFunctionMapping routed) {
            Optional.ofNullable(routed.getRouterFunction()).ifPresent(router -> router.accept(new Routers(inventory)));
        } else if (mapping instanceof AbstractUrlHandlerMapping byPath) {
            byPath.getHandlerMap().forEach((pattern, handler) -> collect(pattern, handler, inventory));
            Object root = byPath.getRootHandler();
            if (root != null && mapping.getClass().getSimpleName().startsWith("WelcomePage")) {
                inventory.framework("The welcome page");
            } else if (root != null) {
                collect("/", root, inventory);
            }
            Optional.ofNullable(byPath.getDefaultHandler()).ifPresent(handler -> inventory.byPath("/*", handler));
        } else {
            inventory.unknownMapping(mapping);
        }
    }

    private static void collect(String pattern, Object handler, Inventory.Builder inventory) {
        if (handler instanceof ParameterizableViewController) {
            inventory.route(List.of("GET"), pattern, Conditions.NONE, new Handler(handler));
        } else {
            inventory.byPath(pattern, handler);
        }
    }

    private static final class Routers extends RouterWalk implements RouterFunctions.Visitor {
        Routers(Inventory.Builder inventory) {
            super(inventory);
        }

        @Override
        public void startNested(RequestPredicate predicate) {
            enter(Predicates.read(predicate));
        }

        @Override
        public void endNested(RequestPredicate predicate) {
            leave();
        }

        @Override
        public void route(RequestPredicate predicate, HandlerFunction<?> function) {
            add(Predicates.read(predicate), function);
        }

        @Override
        public void resources(Function<ServerRequest, Optional<Resource>> lookup) {
            addResources(lookup);
        }

        @Override
        public void unknown(RouterFunction<?> router) {
            addUnreadable(router);
        }
    }

    private static final class Predicates extends RoutePredicates implements RequestPredicates.Visitor {
        static List<Alternative> read(RequestPredicate predicate) {
            Predicates predicates = new Predicates();
            predicate.accept(predicates);
            return predicates.routes();
        }

        @Override
        @SuppressWarnings("removal") // The visitor still requires it.
        public void pathExtension(String extension) {
            unreadable();
        }

        @Override
        public void unknown(RequestPredicate predicate) {
            unreadable();
        }
    }

    private static final class Boot4Versioning {
        static @Nullable String versionOf(RequestMappingInfo info) {
            return info.getVersionCondition().getVersion();
        }
    }
}
