package dev.gatehouse.interop.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The packaged examples, signing in through the packaged issuer. */
class ExamplesTest {
    private static final List<Jar> RUNNING = new ArrayList<>();
    private static Jar webLogin;
    private static Jar postsApi;

    private final Browser browser = Browser.fresh();

    @BeforeAll
    static void start() throws Exception {
        String issuer = track(Jar.issuer()).url();
        webLogin = track(Jar.app("web-login", "--login.issuer-uri=" + issuer));
        postsApi = track(Jar.app("posts-api", "--STAFF_ISSUER=" + issuer, "--PARTNER_SECRET=" + "s".repeat(32)));
    }

    @AfterAll
    static void stop() throws InterruptedException {
        for (Jar jar : RUNNING) {
            jar.stop();
        }
    }

    @Test
    void webLoginSignsInWithOpenId() throws Exception {
        String app = webLogin.url();
        browser.driver.get(app + "/profile");

        browser.find("a[href$='/oauth2/authorization/sso']").click();
        browser.awaitText("#client", "web-login");
        browser.find("button[value=alice]").click();

        browser.awaitText("h1", "Signed in as alice");
        assertThat(browser.find("#email").getText()).isEqualTo("alice@example.com");
        assertThat(browser.find("#authorities").getText()).contains("OIDC_USER", "ROLE_ADMIN");
        browser.driver.get(app + "/admin");
        browser.awaitText("body", "Only administrators");
    }

    @Test
    void theOpenApiUiSignsInAndCallsTheApi() throws Exception {
        browser.driver.get(postsApi.url() + "/swagger-ui.html");
        String ui = browser.driver.getWindowHandle();

        browser.find("button.authorize").click();
        browser.find(".modal-ux button.authorize").click();
        browser.await(
                "the sign-in window", () -> browser.driver.getWindowHandles().size() == 2);
        browser.driver.getWindowHandles().stream()
                .filter(window -> !window.equals(ui))
                .forEach(browser.driver.switchTo()::window);
        try {
            browser.find("button[value=bob]").click();
        } finally {
            browser.driver.switchTo().window(ui);
        }
        browser.awaitText(".modal-ux", "Authorized");
        browser.find(".modal-ux button.btn-done").click();

        browser.find("[data-path='/whoami']").click();
        browser.find("button.try-out__btn").click();
        browser.find("button.execute").click();

        assertThat(browser.awaitText(".live-responses-table", "bob"))
                .contains("200", "SCOPE_write:posts", "ROLE_reader");
    }

    private static Jar track(Jar jar) {
        RUNNING.add(jar);
        return jar;
    }
}
