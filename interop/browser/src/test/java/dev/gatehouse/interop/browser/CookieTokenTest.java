package dev.gatehouse.interop.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** Pages of other origins cannot act with the token in a user's cookie. */
@ParameterizedClass
@EnumSource(
        names = {"SERVLET", "REACTIVE"},
        value = WebApplicationType.class)
class CookieTokenTest {
    private static TestIssuer issuer;
    private static HttpServer partner;
    private static HttpServer stranger;
    private static ConfigurableApplicationContext app;

    @Parameter
    WebApplicationType stack;

    private Browser browser;
    private List<String> transfers;

    @BeforeParameterizedClassInvocation
    static void start(WebApplicationType stack) throws IOException {
        issuer = TestIssuer.builder().algorithm("ES256").audience("api").start();
        partner = blankSite();
        stranger = blankSite();
        app = new SpringApplicationBuilder(CookieApi.class)
                .web(stack)
                .properties(
                        "server.port=0",
                        "server.address=127.0.0.1",
                        "server.shutdown=immediate",
                        "partner=" + originOf(partner),
                        "gatehouse.issuers.main.issuer-uri=" + issuer.issuerUri(),
                        "gatehouse.issuers.main.audiences=api",
                        "gatehouse.token-sources[0].cookie=access_token",
                        "gatehouse.routes[0].match=/sign-in",
                        "gatehouse.routes[0].access=public")
                .run();
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        app.close();
        partner.stop(0);
        stranger.stop(0);
        issuer.close();
    }

    /** Another port is another origin of the same site, so the browser sends it even a SameSite cookie. */
    private static HttpServer blankSite() throws IOException {
        HttpServer site = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        site.createContext("/", exchange -> {
            exchange.getResponseHeaders().set("Content-Type", "text/html");
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write("<p>Another origin</p>".getBytes(UTF_8));
            exchange.close();
        });
        site.start();
        return site;
    }

    private static String originOf(HttpServer site) {
        return "http://127.0.0.1:" + site.getAddress().getPort();
    }

    private static String api(String path) {
        return "http://127.0.0.1:" + app.getEnvironment().getProperty("local.server.port") + path;
    }

    @BeforeEach
    void signIn() {
        transfers = app.getBean(CookieApi.class).transfers;
        transfers.clear();
        browser = Browser.fresh();
        browser.driver.get(api("/sign-in?token=" + issuer.issue(Caller.user("alice"))));
    }

    @AfterEach
    void signOut() {
        browser.driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
    }

    /** Returns the answer's text, or the error's name if the page may not read it. */
    private Object post(String path) {
        return browser.driver.executeAsyncScript(
                "fetch(arguments[0], {method: 'POST', credentials: 'include'}).then(r => r.text(), e => e.name).then(arguments[1])",
                api(path));
    }

    private Object openSocket(String path) {
        return browser.driver.executeAsyncScript("""
                const done = arguments[1], socket = new WebSocket(arguments[0]);
                socket.onopen = () => { done('open'); socket.close(); };
                socket.onerror = () => done('refused');
                """, api(path).replace("http", "ws"));
    }

    private void submitForm() {
        browser.driver.executeScript("""
                const form = Object.assign(document.createElement('form'), {method: 'POST', action: arguments[0]});
                document.body.appendChild(form).submit();
                """, api("/transfer"));
    }

    @Test
    void theAppsOwnPageActsWithTheCookie() {
        assertThat(post("/transfer")).isEqualTo("done");
        assertThat(openSocket("/socket")).isEqualTo("open");
        submitForm();
        browser.awaitText("body", "done");
        assertThat(transfers).containsExactly("alice", "alice");
    }

    @Test
    void anotherOriginCannot() {
        browser.driver.get(originOf(stranger));

        assertThat(post("/transfer")).isEqualTo("TypeError");
        assertThat(openSocket("/socket")).isEqualTo("refused");
        submitForm();

        // With no cookie the code would be token_missing.
        browser.awaitText("body", "cross_origin_refused");
        assertThat(transfers).isEmpty();
    }

    @Test
    void aCorsOriginCanOnlyWhereItMaySendCredentials() {
        browser.driver.get(originOf(partner));

        assertThat(post("/readable/transfer")).isEqualTo("TypeError");
        assertThat(openSocket("/socket")).isEqualTo("refused");
        assertThat(transfers).isEmpty();

        assertThat(post("/shared/transfer")).isEqualTo("done");
        assertThat(openSocket("/shared/socket")).isEqualTo("open");
        assertThat(transfers).containsExactly("alice");
    }
}
