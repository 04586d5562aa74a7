package dev.gatehouse.interop.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.nimbusds.jose.JWSObject;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

class ConsoleTest {
    private static final String MARKUP = "<img id=planted src=x>'\"";
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    private final Browser browser = Browser.fresh();
    private final TestIssuer issuer = TestIssuer.builder()
            .algorithm("ES256")
            .provider("keycloak")
            .issuerUri("http://127.0.0.1:9000")
            .audience("posts-api")
            .caller(Caller.user("alice").roles("author", "admin"))
            .start();

    @BeforeEach
    void open() {
        browser.driver.get(issuer.url().toString());
        browser.awaitText("#keys", "signs");
    }

    @AfterEach
    void close() {
        issuer.close();
    }

    @Test
    void everythingWorksByKeyboard() throws Exception {
        browser.tabTo("#scopes");
        browser.press("read:posts write:posts", Keys.ENTER);
        String token = browser.value("#token");
        assertThat(JWSObject.parse(token).getPayload().toJSONObject())
                .containsAllEntriesOf(Map.of(
                        "sub",
                        "alice",
                        "scope",
                        "read:posts write:posts",
                        "realm_access",
                        Map.of("roles", List.of("author", "admin"))));
        assertThat(browser.find("#header").getText()).contains("\"alg\": \"ES256\"");
        assertThat(browser.find("#payload").getText()).contains("\"aud\": \"posts-api\"");

        browser.tabTo("#rotate");
        browser.press(Keys.ENTER);
        browser.awaitText("#keys", "old");
        assertThat(JWSObject.parse(issuer.issue(Caller.user("bob"))).getHeader().getKeyID())
                .isEqualTo(browser.find("#keys code").getText())
                .isNotEqualTo(JWSObject.parse(token).getHeader().getKeyID());

        browser.tabTo("#outage");
        browser.press(Keys.SPACE);
        browser.awaitText("#health", "on: down");
        assertThat(status(HttpRequest.newBuilder(issuer.jwkSetUri()))).isEqualTo(503);
        browser.press(Keys.SPACE);
        browser.awaitText("#health", "off");
        assertThat(status(HttpRequest.newBuilder(issuer.jwkSetUri()))).isEqualTo(200);

        askForToken("batch");
        assertThat(browser.awaitText("#requests", "client_credentials for client batch"))
                .contains("GET /jwks 503", "GET /jwks 200");
        browser.resize(1280, 990);
        browser.savePicture("console");

        browser.tabTo("#withdraw");
        browser.press(Keys.ENTER);
        browser.await("one key", () -> browser.all("#keys li").size() == 1);
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void theCopiedCurlLineSendsTypedTextAsItIs(@TempDir Path folder) throws Exception {
        assumeFalse(OS.WINDOWS.isCurrentOs(), "The line is for a POSIX shell");
        String body = "@{\"title\": \"it's $(touch planted) `touch planted` \\\\ $HOME !\"}";
        String target = "/posts?q=';touch$IFS'planted';'&r=[1-2]";
        try (Recorder api = new Recorder()) {
            browser.find("#mint-token").click();
            browser.find("#method").sendKeys("POST");
            browser.type("#address", api.url() + target);
            browser.type("#body", body);
            browser.find("#copy-curl").click();
            browser.awaitText("#status", "copied");
            browser.type("#claims", Keys.chord(OS.MAC.isCurrentOs() ? Keys.COMMAND : Keys.CONTROL, "v"));

            Path script = Files.writeString(folder.resolve("line.sh"), browser.value("#claims"));
            ProcessBuilder shell = new ProcessBuilder("sh", script.toString()).directory(folder.toFile());
            shell.environment().put("no_proxy", "127.0.0.1");
            assertThat(shell.start().waitFor()).isZero();

            assertThat(api.first())
                    .isEqualTo(new Recorder.Seen("POST", target, "Bearer " + browser.value("#token"), body));
            assertThat(folder.resolve("planted")).doesNotExist();
        }
    }

    @Test
    void typedAndReceivedTextStaysText() throws Exception {
        browser.type("#subject", MARKUP + " Zoë");
        browser.find("#mint-token").click();
        askForToken(MARKUP);

        browser.awaitText("#payload", "<img id=planted src=x>'\\\" Zoë");
        browser.awaitText("#requests", MARKUP);
        assertThat(browser.all("#planted")).isEmpty();
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void mistakesAreShownAndFlawedOrOpaqueTokensDecode() {
        browser.type("#claims", "{oops");
        browser.find("#mint-token").click();
        browser.awaitText("#mint-problem", "must be a JSON object");

        browser.type("#claims", "{\"team\": \"blue\"}");
        browser.find("#flaw").sendKeys("expired");
        browser.find("#opaque").click();
        browser.find("#mint-token").click();
        browser.awaitText("#status", "expired");
        assertThat(browser.value("#token")).doesNotContain(".");
        assertThat(browser.find("#payload").getText()).contains("\"team\": \"blue\"");
        assertThat(browser.all("#mint-problem").get(0).isDisplayed()).isFalse();

        issuer.close();
        browser.find("#rotate").click();
        browser.awaitText("#problem", "does not answer");
    }

    @Test
    void eachIssuerHasAConsoleThatFitsAPhone() throws Exception {
        issuer.add("partner", builder -> builder.issuerUri("partner.example").secret("s".repeat(32)));
        browser.resize(390, 1500);
        browser.driver.navigate().refresh();

        browser.find("a[href='/partner/']").click();
        browser.awaitText("#keys", "shared secret");
        browser.find("#mint-token").click();

        browser.awaitText("#payload", "partner.example");
        browser.savePicture("console-phone");
        assertThat(browser.find("#rotate").isEnabled()).isFalse();
        assertThat((Long) browser.driver.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(390);
    }

    private void askForToken(String client) throws Exception {
        String form = "grant_type=client_credentials&client_id=" + URLEncoder.encode(client, StandardCharsets.UTF_8);
        HttpRequest.Builder request = HttpRequest.newBuilder(issuer.tokenUri())
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(BodyPublishers.ofString(form));
        assertThat(status(request)).isEqualTo(200);
    }

    private static int status(HttpRequest.Builder request) throws IOException, InterruptedException {
        return HTTP.send(request.build(), BodyHandlers.discarding()).statusCode();
    }
}
