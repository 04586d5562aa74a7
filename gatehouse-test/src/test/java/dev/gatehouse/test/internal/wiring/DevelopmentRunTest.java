package dev.gatehouse.test.internal.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.gatehouse.test.apps.ServletApp;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;

@ExtendWith(OutputCaptureExtension.class)
class DevelopmentRunTest {
    private static final String ON = DevelopmentRun.ENABLED + "=true";

    static class Empty {}

    /** Starts the app as a main method would, with no test on the stack. */
    private static ConfigurableApplicationContext outsideATest(SpringApplicationBuilder app) {
        return CompletableFuture.supplyAsync(app::run, task -> new Thread(task).start())
                .join();
    }

    private static SpringApplicationBuilder emptyApp(String... properties) {
        return new SpringApplicationBuilder(Empty.class)
                .web(WebApplicationType.NONE)
                .properties(properties);
    }

    private static HttpResponse<String> get(String address, String authorization) throws Exception {
        return HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(address))
                                .header("Authorization", authorization)
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void thePrintedRequestAndConsoleWork(CapturedOutput output) throws Exception {
        try (ConfigurableApplicationContext context = outsideATest(new SpringApplicationBuilder(ServletApp.class)
                .properties(
                        ON,
                        "server.port=0",
                        "server.servlet.context-path=/shop",
                        "gatehouse.test.dev.roles=admin",
                        "spring.config.import=classpath:apps/starter.properties"))) {
            Matcher printed = Pattern.compile("Issuer staff\\s+Console: (\\S+)\\s+curl -H 'Authorization: (.*)' '(.*)'")
                    .matcher(output.getOut());
            assertThat(printed.find()).isTrue();

            assertThat(get(printed.group(3) + "admin/whoami", printed.group(2)).body())
                    .endsWith("dev [ROLE_admin]");
            assertThat(get(printed.group(3) + "whoami", "Bearer a.b.c").statusCode())
                    .isEqualTo(401);
            assertThat(printed.group(1)).startsWith("http://127.0.0.1:");
            assertThat(get(printed.group(1), "none").body()).contains("Console");
            assertThat(context.getEnvironment().getProperty("server.address")).isEqualTo("127.0.0.1");
            assertThat(output.getOut()).contains("Issuer partner", "need a DPoP proof");
        }
    }

    @Test
    void anAppThatDidNotAskOrRunsInATestIsLeftAlone() {
        try (ConfigurableApplicationContext unasked = outsideATest(emptyApp());
                ConfigurableApplicationContext inATest = emptyApp(ON).run();
                ConfigurableApplicationContext asked = outsideATest(emptyApp(ON))) {
            assertThat(IssuerStubs.find(unasked)).isNull();
            assertThat(IssuerStubs.find(inATest)).isNull();
            assertThat(IssuerStubs.find(asked)).isNotNull();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "java Launcher -B spring-boot:test-run -Dx=y, true",
        "org.springframework.boot:spring-boot-maven-plugin:4.2.0:test-run, true",
        "java Launcher spring-boot:run, false",
        "java -jar /srv/test-run/spring-boot.jar, false"
    })
    void onlyMavensGoalTurnsItOnByItself(String command, boolean on) {
        assertThat(DevelopmentRun.isTestRun(Stream.of(command))).isEqualTo(on);
    }

    @Test
    void aPackagedAppIsRefused() {
        assertThatIllegalStateException()
                .isThrownBy(() -> DevelopmentRun.refusePackagedApp(
                        "jar:nested:/app.jar/!BOOT-INF/lib/gatehouse-test.jar!/DevelopmentRun.class"))
                .withMessageContaining("test scope");
    }
}
