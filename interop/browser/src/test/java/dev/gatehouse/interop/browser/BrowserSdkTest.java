package dev.gatehouse.interop.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.nimbusds.jose.JWSObject;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.WindowType;

/** The SDKs that front ends use, from npm, with nothing set but the issuer's address. */
class BrowserSdkTest {
    private static final Caller ALICE = Caller.user("alice").roles("author");

    private Browser browser = Browser.fresh();

    @TempDir
    Path folder;

    /** This is cross-site to the issuer on 127.0.0.1, as a development server mostly is. */
    private String appHost = "localhost";

    private TestIssuer issuer;
    private SdkApp app;

    @AfterEach
    void stop() {

        app.close();
        issuer.close();
    }

    @ParameterizedTest(name = "with a realm file: {0}")
    @ValueSource(booleans = {false, true})
    void keycloakJs(boolean withRealm) throws Exception {
        Path realm = Files.writeString(folder.resolve("realm.json"), """
                {"realm": "dev", "enabled": true,
                 "clients": [{"clientId": "spa", "publicClient": true, "redirectUris": ["http://localhost:*"]}],
                 "users": [{"username": "alice", "enabled": true, "realmRoles": ["author"]}]}""");
        open(
                withRealm
                        ? TestIssuer.builder().realm(realm)
                        : TestIssuer.builder().provider("keycloak").caller(ALICE),
                "keycloak.html");

        signIn("keycloak.login()", "alice");
        String first = (String) browser.run("return keycloak.token");
        assertThat(browser.run("return keycloak.hasRealmRole('author')")).isEqualTo(true);
        assertThat(browser.run("return (await keycloak.loadUserInfo()).preferred_username"))
                .isEqualTo("alice");
        assertThat(browser.all("iframe[title=keycloak-session-iframe]"))
                .as("the status frame")
                .hasSize(1);
        assertRenewed(first, "await keycloak.updateToken(-1); return keycloak.token");

        reloadAs("alice");
        signIn("keycloak.login({prompt: 'login'})", "bob");
        signOut("keycloak.logout()");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void keycloakJsNoticesALogoutInAnotherTab() throws Exception {
        open(TestIssuer.builder().provider("keycloak"), "keycloak.html");
        signIn("keycloak.login()", "alice");

        String appTab = browser.driver.getWindowHandle();
        browser.driver.switchTo().newWindow(WindowType.TAB).get(issuer.url() + "/logout");
        browser.driver.close();
        browser.driver.switchTo().window(appTab);

        browser.await(
                "the SDK to drop its token",
                () -> browser.run("return keycloak.authenticated").equals(false));
    }

    @Test
    void keycloakJsFallsBackToRedirectsWithoutThirdPartyCookies() throws Exception {
        browser = Browser.fresh(false);
        open(TestIssuer.builder().provider("keycloak"), "keycloak.html");

        signIn("keycloak.login()", "alice");

        assertThat(browser.all("iframe")).isEmpty();
        reloadAs("alice");
    }

    @ParameterizedTest(name = "on {0}, third-party cookies blocked: {1}")
    @CsvSource({"localhost, false", "127.0.0.1, true"})
    void auth0SpaJs(String host, boolean blocked) throws Exception {
        appHost = host;
        browser = Browser.fresh(!blocked);
        open(auth0(), "auth0.html");

        signIn("client.loginWithRedirect()", "alice");
        String first = (String) browser.run("return client.getTokenSilently()");
        assertThat(claims(first)).containsEntry("aud", "posts-api");
        assertRenewed(first, "return client.getTokenSilently({cacheMode: 'off'})");

        reloadAs("alice");
        signOut("client.logout({logoutParams: {returnTo: location.href}})");
        assertThatIllegalStateException()
                .isThrownBy(() -> browser.run("return client.getTokenSilently()"))
                .withMessageContaining("login_required");
    }

    @Test
    void auth0SpaJsInAPopup() throws Exception {
        open(auth0(), "auth0.html");
        String appTab = browser.driver.getWindowHandle();

        browser.run("window.signedIn = client.loginWithPopup()");
        browser.await("the popup", () -> browser.driver.getWindowHandles().size() == 2);
        browser.driver.getWindowHandles().stream()
                .filter(handle -> !handle.equals(appTab))
                .forEach(browser.driver.switchTo()::window);
        browser.type("#subject", "alice");
        browser.find("#sign-in").click();
        browser.driver.switchTo().window(appTab);

        assertThat(browser.run("await signedIn; return (await client.getUser()).sub"))
                .isEqualTo("alice");
    }

    @Test
    void oidcClientTs() throws Exception {
        open(TestIssuer.builder(), "oidc-client.html");

        signIn("manager.signinRedirect()", "alice");
        String first = (String) browser.run("return (await manager.getUser()).access_token");
        assertRenewed(first, "return (await manager.signinSilent()).access_token");
        assertRenewed(first, "return (await manager.signinSilent({forceIframeAuth: true})).access_token");
        assertThat(issuer.calls(TestIssuer.Endpoint.AUTHORIZATION))
                .as("page, form and frame")
                .isEqualTo(3);

        reloadAs("alice");
        signOut("manager.signoutRedirect()");
        assertThatIllegalStateException()
                .isThrownBy(() -> browser.run("await manager.signinSilent()"))
                .withMessageContaining("login_required");
    }

    /** Its SDK needs an iss that ends in a slash, so the port must be known before the start. */
    private static TestIssuer.Builder auth0() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            int port = free.getLocalPort();
            return TestIssuer.builder().provider("auth0").port(port).issuerUri("http://127.0.0.1:" + port + "/");
        }
    }

    private void open(TestIssuer.Builder builder, String page) throws IOException {
        // Auth0's tokens have no id. A clock that ticks at each reading tells a renewed one from the first.
        AtomicLong readings = new AtomicLong();
        InstantSource ticking = () -> Instant.now().plusMillis(200 * readings.incrementAndGet());
        issuer = builder.clock(ticking.withZone(ZoneOffset.UTC)).start();
        app = new SdkApp(issuer.url().toString());
        browser.driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
        browser.driver.get(app.url(appHost, page));
        browser.awaitText("#user", "nobody");
    }

    private void signIn(String script, String name) {
        browser.driver.executeScript(script);
        browser.type("#subject", name);
        browser.find("#sign-in").click();
        browser.awaitText("#user", name);
    }

    private void assertRenewed(String first, String script) throws ParseException {
        String renewed = (String) browser.run(script);

        assertThat(renewed).isNotEqualTo(first);
        assertThat(claims(renewed)).containsEntry("sub", claims(first).get("sub"));
    }

    private void reloadAs(String name) {
        browser.driver.navigate().refresh();
        browser.awaitText("#user", name);
    }

    private void signOut(String script) {
        browser.driver.executeScript(script);
        browser.awaitText("#user", "nobody");
        assertThat(issuer.calls(TestIssuer.Endpoint.LOGOUT)).isEqualTo(1);
        reloadAs("nobody");
    }

    private static Map<String, Object> claims(String token) throws ParseException {
        return JWSObject.parse(token).getPayload().toJSONObject();
    }
}
