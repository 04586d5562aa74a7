package dev.gatehouse.test.internal.callers;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.CallerSource;
import dev.gatehouse.test.internal.run.RunningTest;
import dev.gatehouse.test.internal.run.SharedAuthentication;
import dev.gatehouse.test.internal.support.Libraries;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.BeforeTestExecutionCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.params.ParameterInfo;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.AggregateWith;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.ArgumentsProvider;
import org.junit.jupiter.params.provider.ArgumentsSource;
import org.junit.platform.commons.support.AnnotationSupport;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.security.core.Authentication;
import org.springframework.security.test.context.support.TestExecutionEvent;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/** Behind {@code @CallerSource}: makes a run per caller, and runs each as its caller. */
public final class CallerRuns
        implements ArgumentsProvider,
                BeforeEachCallback,
                BeforeTestExecutionCallback,
                AfterEachCallback,
                ParameterResolver {
    private static final ExtensionContext.Namespace NAMESPACE = ExtensionContext.Namespace.create(CallerRuns.class);

    private record DeclaredCaller(Caller caller, String name, TestExecutionEvent setupBefore) {}

    private record DeclaredCallers(List<DeclaredCaller> all) {}

    /** One run: its caller, and how many of the test's parameters JUnit fills from the source. */
    private record Invocation(Caller caller, TestExecutionEvent setupBefore, int argumentCount) {}

    @Override
    @SuppressWarnings("deprecation") // Boot 3 brings JUnit 5.12, which has no other form of this method
    public Stream<Arguments> provideArguments(ExtensionContext context) {
        Method method = context.getRequiredTestMethod();
        if (hasOtherSource(method) && !Libraries.has("org.junit.jupiter.params.ParameterInfo")) {
            throw new IllegalStateException("@CallerSource beside another source needs JUnit 5.14 or later. Set the"
                    + " property junit-jupiter.version in the build, or list the callers in @CallerSource.");
        }
        List<DeclaredCaller> declared = read(method, SpringExtension.getApplicationContext(context));
        context.getStore(NAMESPACE).put(method, new DeclaredCallers(declared));
        return declared.stream()
                .map(each -> takesCaller(method)
                        ? Arguments.argumentSet(each.name(), each.caller())
                        : Arguments.argumentSet(each.name()));
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        become(context, TestExecutionEvent.TEST_METHOD);
    }

    @Override
    public void beforeTestExecution(ExtensionContext context) {
        become(context, TestExecutionEvent.TEST_EXECUTION);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        SharedAuthentication.end(RunningTest.current());
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        Class<?> type = parameter.getParameter().getType();
        if (type != Caller.class && !Authentication.class.isAssignableFrom(type)) {
            return false;
        }
        return !parameter
                        .getDeclaringExecutable()
                        .equals(context.getTestMethod().orElse(null))
                || parameter.getIndex() >= invocation(context).argumentCount();
    }

    @Override
    public @Nullable Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == Caller.class
                ? invocation(context).caller()
                : SharedAuthentication.begin(RunningTest.required());
    }

    private static List<DeclaredCaller> read(Method method, ApplicationContext app) {
        CallerSource source =
                Objects.requireNonNull(AnnotatedElementUtils.findMergedAnnotation(method, CallerSource.class));
        return Stream.concat(
                        Stream.of(source.value())
                                .map(jwt ->
                                        declare(TokenAttributes.of(jwt).caller(app), jwt.value(), jwt.setupBefore())),
                        Stream.of(source.opaque())
                                .map(token -> declare(
                                        TokenAttributes.of(token).caller(app).opaque(),
                                        token.value(),
                                        token.setupBefore())))
                .toList();
    }

    private static DeclaredCaller declare(Caller caller, String file, TestExecutionEvent setupBefore) {
        return new DeclaredCaller(caller, file.isEmpty() ? caller.toString() : caller + " from " + file, setupBefore);
    }

    /** JUnit would force an argument on the first parameter, so one of another type gets none. */
    private static boolean takesCaller(Method method) {
        if (method.getParameterCount() == 0) {
            return false;
        }
        Parameter first = method.getParameters()[0];
        return first.getType() == Caller.class
                || first.getType() == ArgumentsAccessor.class
                || AnnotationSupport.isAnnotated(first, AggregateWith.class);
    }

    private static boolean hasOtherSource(Method method) {
        return AnnotationSupport.findRepeatableAnnotations(method, ArgumentsSource.class).stream()
                .anyMatch(source -> source.value() != CallerRuns.class);
    }

    private static void become(ExtensionContext context, TestExecutionEvent event) {
        Invocation invocation = invocation(context);
        if (invocation.setupBefore() == event) {
            TokenCallers.become(RunningTest.required(), invocation.caller());
        }
    }

    private static Invocation invocation(ExtensionContext context) {
        Method method = context.getRequiredTestMethod();
        if (!AnnotationSupport.isAnnotated(method, ParameterizedTest.class)) {
            throw new IllegalStateException("@CallerSource needs @ParameterizedTest in place of @Test.");
        }
        DeclaredCallers stored = context.getStore(NAMESPACE).get(method, DeclaredCallers.class);
        List<DeclaredCaller> declared = stored == null ? List.of() : stored.all();
        if (hasOtherSource(method)) {
            return Boot4Arguments.invocation(context, declared);
        }
        // The id of a run ends with its number, as in [test-template-invocation:#2].
        String id = context.getUniqueId();
        DeclaredCaller own = declared.get(Integer.parseInt(id, id.lastIndexOf('#') + 1, id.length() - 1, 10) - 1);
        return new Invocation(own.caller(), own.setupBefore(), takesCaller(method) ? 1 : 0);
    }

    /** The JUnit of Boot 3 does not show an extension the arguments of a run. */
    private static final class Boot4Arguments {
        static Invocation invocation(ExtensionContext context, List<DeclaredCaller> declared) {
            ArgumentsAccessor arguments =
                    Objects.requireNonNull(ParameterInfo.get(context)).getArguments();
            for (Object argument : arguments.toArray()) {
                if (argument instanceof Caller caller) {
                    TestExecutionEvent setupBefore = declared.stream()
                            .filter(each -> each.caller().equals(caller))
                            .map(DeclaredCaller::setupBefore)
                            .findFirst()
                            .orElse(TestExecutionEvent.TEST_METHOD);
                    return new Invocation(caller, setupBefore, arguments.size());
                }
            }
            if (arguments.size() > 0 || arguments.getInvocationIndex() > declared.size()) {
                throw new IllegalStateException("@CallerSource found no Caller among the arguments of this run. Give it"
                        + " @WithJwt values, or declare a Caller parameter that the other source fills.");
            }
            DeclaredCaller own = declared.get(arguments.getInvocationIndex() - 1);
            return new Invocation(own.caller(), own.setupBefore(), 0);
        }
    }
}
