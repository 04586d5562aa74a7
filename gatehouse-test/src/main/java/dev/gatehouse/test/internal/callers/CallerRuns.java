package dev.gatehouse.test.internal.callers;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.CallerSource;
import dev.gatehouse.test.WithJwt;
import dev.gatehouse.test.internal.run.RunningTest;
import dev.gatehouse.test.internal.run.TestIdentity;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.BeforeTestExecutionCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.params.ParameterInfo;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.ArgumentsProvider;
import org.junit.jupiter.params.support.ParameterDeclaration;
import org.junit.jupiter.params.support.ParameterDeclarations;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.security.core.Authentication;
import org.springframework.security.test.context.support.TestExecutionEvent;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/** Behind {@code @CallerSource}: makes a run per caller, and runs each as its caller. */
public final class CallerRuns
        implements ArgumentsProvider, BeforeEachCallback, BeforeTestExecutionCallback, ParameterResolver {
    private static final ExtensionContext.Namespace NAMESPACE = ExtensionContext.Namespace.create(CallerRuns.class);

    private record Run(Caller caller, TestExecutionEvent setupBefore) {}

    @Override
    public Stream<Arguments> provideArguments(ParameterDeclarations parameters, ExtensionContext context) {
        // An argument would be forced on the first parameter, so one of another type gets none.
        boolean takesCaller = parameters
                .getFirst()
                .map(ParameterDeclaration::getParameterType)
                .map(Caller.class::equals)
                .orElse(true);
        return Stream.of(declared(context)).map(annotation -> {
            Caller caller = TokenAttributes.of(annotation).caller(SpringExtension.getApplicationContext(context));
            Run run = new Run(caller, annotation.setupBefore());
            runs(context).add(run);
            String name = annotation.value().isEmpty() ? caller.toString() : caller + " from " + annotation.value();
            return takesCaller ? Arguments.argumentSet(name, caller) : Arguments.argumentSet(name);
        });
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
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        Class<?> type = parameter.getParameter().getType();
        ParameterInfo info = ParameterInfo.get(context);
        boolean isArgument = info != null
                && parameter
                        .getDeclaringExecutable()
                        .equals(context.getTestMethod().orElse(null))
                && parameter.getIndex() < info.getArguments().size();
        return !isArgument && (type == Caller.class || Authentication.class.isAssignableFrom(type));
    }

    @Override
    public @Nullable Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        if (parameter.getParameter().getType() == Caller.class) {
            return run(context).caller();
        }
        TestIdentity identity = RunningTest.required().identity();
        return identity == null ? null : identity.authentication();
    }

    private static void become(ExtensionContext context, TestExecutionEvent event) {
        Run run = run(context);
        if (run.setupBefore() == event) {
            TokenCallers.become(RunningTest.required(), run.caller());
        }
    }

    private static Run run(ExtensionContext context) {
        ParameterInfo info = ParameterInfo.get(context);
        if (info == null) {
            throw new IllegalStateException("@CallerSource needs @ParameterizedTest in place of @Test.");
        }
        List<Run> declared = runs(context);
        Optional<Caller> argument = info.getArguments().toList().stream()
                .filter(Caller.class::isInstance)
                .map(Caller.class::cast)
                .findFirst();
        if (argument.isPresent()) {
            return declared.stream()
                    .filter(run -> run.caller().equals(argument.get()))
                    .findFirst()
                    .orElse(new Run(argument.get(), TestExecutionEvent.TEST_METHOD));
        }
        int index = info.getArguments().getInvocationIndex() - 1;
        if (info.getArguments().size() > 0 || index >= declared.size()) {
            throw new IllegalStateException("@CallerSource found no Caller among the arguments of this run. Give it"
                    + " @WithJwt values, or declare a Caller parameter that the other source fills.");
        }
        return declared.get(index);
    }

    @SuppressWarnings("unchecked")
    private static List<Run> runs(ExtensionContext context) {
        return context.getStore(NAMESPACE)
                .computeIfAbsent(
                        context.getRequiredTestMethod(), method -> new CopyOnWriteArrayList<Run>(), List.class);
    }

    private static WithJwt[] declared(ExtensionContext context) {
        CallerSource source =
                AnnotatedElementUtils.findMergedAnnotation(context.getRequiredTestMethod(), CallerSource.class);
        return Objects.requireNonNull(source).value();
    }
}
