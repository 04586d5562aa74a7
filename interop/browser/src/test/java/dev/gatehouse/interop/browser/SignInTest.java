package dev.gatehouse.interop.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import java.io.IOException;
import java.net.URLEncoder;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The sign-in pages, for an app on another origin that calls the issuer from its own script. */
class SignInTest {
    private static final String MARKUP = "\"><img id=planted src=x>";
    // The example of RFC 7636, appendix B.
    private static final String VERIFIER = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
    private static final String CHALLENGE = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

    private final Browser browser = Browser.fresh();
    private final Recorder app = new Recorder();
    private final TestIssuer issuer = TestIssuer.builder()
            .algorithm("ES256")
            .caller(Caller.user("alice").roles("author", "admin"))
            .caller(Caller.user("bob").roles("reader"))
            .start();

    SignInTest() throws IOException {}

    @AfterEach
    void close() {
        app.close();
        issuer.close();
    }

    @Test
    void aCallerIsPickedByKeyboard() throws Exception {
        authorize("");
        browser.resize(640, 540);
        browser.savePicture("sign-in");
        assertThat(browser.errors()).isEmpty();

        browser.tabTo("button[value=bob]");
        browser.press(Keys.ENTER);

        assertThat(redeemCode()).containsEntry("sub", "bob").containsEntry("roles", List.of("reader"));
    }

    @Test
    void aCallerIsTypedAndAMistakeLosesNothing() throws Exception {
        authorize("&login_hint=" + URLEncoder.encode(MARKUP, UTF_8));
        browser.tabTo("summary");
        browser.press(Keys.ENTER, Keys.TAB, "editor", Keys.TAB, "{\"team\": \"</textarea>\"", Keys.TAB, Keys.ENTER);

        browser.awaitText("#problem", "must be a JSON object");
        browser.savePicture("sign-in-mistake");
        assertThat(browser.all("#planted")).isEmpty();
        browser.find("#claims").sendKeys("}");
        browser.find("#subject").sendKeys(Keys.ENTER);

        assertThat(redeemCode())
                .containsAllEntriesOf(Map.of("sub", MARKUP, "roles", List.of("editor"), "team", "</textarea>"));
    }

    @Test
    void aHintSkipsThePage() throws Exception {
        authorize("&prompt=none&login_hint=alice");

        assertThat(redeemCode()).containsEntry("sub", "alice");
    }

    @Test
    void cancellingIsPostedBackToTheApp() throws Exception {
        authorize("&response_mode=form_post&state=a%22b");

        browser.find("#cancel").click();

        assertThat(app.first().method()).isEqualTo("POST");
        assertThat(app.first().body()).contains("error=access_denied", "state=a%22b");
    }

    @Test
    void aDeviceIsSignedInByItsCode() throws Exception {
        browser.driver.get(app.url());
        Map<String, Object> device = postFromPage("/device_authorization", Map.of("client_id", "tv"));

        browser.driver.get((String) device.get("verification_uri"));
        browser.find("#user-code").sendKeys("WRONG", Keys.ENTER);
        browser.awaitText("#problem", "unknown");
        browser.type("#user-code", device.get("user_code") + "\n");
        browser.find("button[value=alice]").click();
        browser.awaitText("#message", "back to your device");

        browser.driver.get(app.url());
        Map<String, Object> grant = Map.of(
                "grant_type",
                "urn:ietf:params:oauth:grant-type:device_code",
                "client_id",
                "tv",
                "device_code",
                device.get("device_code"));
        assertThat(accessClaims(grant)).containsEntry("sub", "alice").containsEntry("client_id", "tv");
    }

    private void authorize(String more) {
        browser.driver.get(issuer.url() + "/authorize?response_type=code&client_id=storefront&scope=openid+write:posts"
                + "&code_challenge_method=S256&code_challenge=" + CHALLENGE + "&redirect_uri=" + app.url() + "/back"
                + more);
    }

    private Map<String, Object> redeemCode() throws ParseException {
        browser.await("the app", () -> browser.driver.getCurrentUrl().startsWith(app.url()));
        Object code = browser.driver.executeScript("return new URLSearchParams(location.search).get('code')");
        return accessClaims(Map.of(
                "grant_type",
                "authorization_code",
                "client_id",
                "storefront",
                "code",
                code,
                "code_verifier",
                VERIFIER,
                "redirect_uri",
                app.url() + "/back"));
    }

    private Map<String, Object> accessClaims(Map<String, Object> grant) throws ParseException {
        return JWSObject.parse((String) postFromPage("/token", grant).get("access_token"))
                .getPayload()
                .toJSONObject();
    }

    /** The extra header makes the browser send a preflight first. */
    private Map<String, Object> postFromPage(String path, Map<String, Object> form) throws ParseException {
        String script = """
                const request = {method: 'POST', headers: {'X-Requested-With': 'fetch'}, body: new URLSearchParams(arguments[1])};
                return fetch(arguments[0], request).then((response) => response.text());""";
        return JSONObjectUtils.parse((String) browser.driver.executeScript(script, issuer.url() + path, form));
    }
}
