package dev.gatehouse.test.apps;

import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;

/** Marks tests that another test runs, to look at how they end. They do not run by themselves. */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@EnabledIf("dev.gatehouse.test.apps.Fixture$Runner#isAsked")
public @interface Fixture {

    final class Runner {
        private static final String ASKED = "fixture.asked";

        private Runner() {}

        static boolean isAsked(ExtensionContext context) {
            return context.getConfigurationParameter(ASKED).isPresent();
        }

        /** Returns, by method name, "passed" or the messages of the failure, its causes and its remarks. */
        public static Map<String, String> run(Class<?> fixture, Map<String, String> configuration) {
            return run(fixture, configuration, Runner::messages);
        }

        /** Returns, by method name, "passed" or the failure's own message, which is all that a build's summary shows. */
        public static Map<String, String> ownMessages(Class<?> fixture) {
            return run(fixture, Map.of(), Throwable::getMessage);
        }

        private static Map<String, String> run(
                Class<?> fixture, Map<String, String> configuration, Function<Throwable, String> show) {
            Map<String, String> outcomes = new TreeMap<>();
            EngineTestKit.engine("junit-jupiter")
                    .configurationParameter(ASKED, "true")
                    .configurationParameter("junit.jupiter.extensions.autodetection.enabled", "true")
                    .configurationParameters(configuration)
                    .selectors(DiscoverySelectors.selectClass(fixture))
                    .execute()
                    .testEvents()
                    .finished()
                    .stream()
                    .forEach(event -> outcomes.put(
                            event.getTestDescriptor().getDisplayName().replaceFirst("\\(.*", ""),
                            event.getRequiredPayload(TestExecutionResult.class)
                                    .getThrowable()
                                    .map(show)
                                    .orElse("passed")));
            return outcomes;
        }

        public static Map<String, String> run(Class<?> fixture) {
            return run(fixture, Map.of());
        }

        private static String messages(Throwable failure) {
            return Stream.concat(Stream.ofNullable(failure.getCause()), Stream.of(failure.getSuppressed()))
                    .map(Runner::messages)
                    .reduce(failure.toString(), (all, next) -> all + "\n" + next);
        }
    }
}
