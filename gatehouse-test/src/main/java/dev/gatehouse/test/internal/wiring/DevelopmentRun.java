package dev.gatehouse.test.internal.wiring;

import dev.gatehouse.test.internal.issuers.IssuerStubs;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/**
 * Puts the development issuer in place of the app's issuers when the app is started for local work.
 *
 * <p>Having the kit on the class path is not enough, since tests and IDEs start apps that way too. The run must come
 * from {@code mvn spring-boot:test-run}, or must ask for it by a property. A packaged app never gets it.
 */
final class DevelopmentRun implements ApplicationContextInitializer<ConfigurableApplicationContext> {
    static final String ENABLED = "gatehouse.test.dev.enabled";

    private static final Pattern TEST_RUN_GOAL = Pattern.compile("(?s).*spring-boot\\S*:test-run\\b.*");
    private static final List<String> TEST_FRAMEWORKS =
            List.of("org.junit.", "org.testng.", "org.springframework.test.");
    private static final String LOOPBACK = "127.0.0.1";

    @Override
    public void initialize(ConfigurableApplicationContext context) {
        Boolean asked = context.getEnvironment().getProperty(ENABLED, Boolean.class);
        if (isInsideATest()
                || !(asked != null ? asked : isTestRun(launchCommands()))
                || !KitCustomizer.isEnabled(context)
                || !(context.getBeanFactory() instanceof BeanDefinitionRegistry registry)) {
            return;
        }
        refusePackagedApp(String.valueOf(DevelopmentRun.class.getResource("DevelopmentRun.class")));
        listenOnLoopback(context.getEnvironment());
        IssuerStubs stubs = KitCustomizer.addIssuers(context, registry, context.getParent());
        context.addApplicationListener(event -> {
            if (event instanceof ApplicationReadyEvent ready && context.equals(ready.getApplicationContext())) {
                // Not through the log, which may be kept or shipped: the text holds a token.
                System.out.println(DevelopmentBanner.of(context, stubs));
            }
        });
    }

    static boolean isTestRun(Stream<String> commands) {
        return commands.anyMatch(TEST_RUN_GOAL.asMatchPredicate());
    }

    /** Boot's plugin marks its JVM in no way. Maven is its parent, and on Windows shows its goals only in a variable. */
    private static Stream<String> launchCommands() {
        return Stream.concat(
                Stream.ofNullable(System.getenv("MAVEN_CMD_LINE_ARGS")),
                ProcessHandle.current().parent().flatMap(parent -> parent.info().commandLine()).stream());
    }

    private static boolean isInsideATest() {
        return StackWalker.getInstance()
                .walk(frames ->
                        frames.anyMatch(frame -> TEST_FRAMEWORKS.stream().anyMatch(frame.getClassName()::startsWith)));
    }

    static void refusePackagedApp(String locationOfTheKit) {
        if (locationOfTheKit.contains("BOOT-INF/") || locationOfTheKit.contains("WEB-INF/")) {
            throw new IllegalStateException(
                    ENABLED + " would make this packaged app trust an issuer that gives anyone a"
                            + " token. Remove that property, and give gatehouse-test the test scope.");
        }
    }

    /** These are defaults, so that an app in a container can still be reached. */
    private static void listenOnLoopback(ConfigurableEnvironment environment) {
        Map<String, Object> addresses = new HashMap<>(Map.of("server.address", LOOPBACK));
        String management = environment.getProperty("management.server.port");
        // Boot refuses an address for the actuator unless it has a port of its own.
        if (management != null
                && (management.equals("0") || !management.equals(environment.getProperty("server.port", "8080")))) {
            addresses.put("management.server.address", LOOPBACK);
        }
        environment.getPropertySources().addLast(new MapPropertySource("gatehouse-development", addresses));
    }
}
