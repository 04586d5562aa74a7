package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.issuer.internal.SharedKeys;
import dev.gatehouse.test.apps.BareApp;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenIntrospector;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenIntrospector;

/** Tests that bring an issuer of their own keep it, and the kit's tokens work beside its tokens. */
@ParameterizedClass(name = "reactive: {0}")
@ValueSource(booleans = {false, true})
class LocalIssuersTest {
    private static final String PREFIX = "spring.security.oauth2.resourceserver.";
    private static final String ISSUER = PREFIX + "jwt.issuer-uri";
    private static final String KEYS = PREFIX + "jwt.jwk-set-uri";
    private static final String INTROSPECTION = PREFIX + "opaquetoken.introspection-uri";
    private static final Caller ALICE = Caller.user("alice");

    private static TestIssuer own;

    private final boolean reactive;

    LocalIssuersTest(boolean reactive) {
        this.reactive = reactive;
    }

    private static TestIssuer.Builder issuer() {
        TestIssuer.Builder builder = TestIssuer.builder().client("api", "api-secret");
        SharedKeys.use(builder, "local-issuers-test");
        return builder;
    }

    @BeforeAll
    static void start() {
        own = issuer().start();
    }

    @AfterAll
    static void stop() {
        own.close();
    }

    private BareApp app(String... properties) {
        return new BareApp(properties).withBootsBeans(reactive).start();
    }

    private BareApp introspecting(Object address) {
        return app(
                INTROSPECTION + "=" + address,
                PREFIX + "opaquetoken.client-id=api",
                PREFIX + "opaquetoken.client-secret=api-secret");
    }

    private Jwt decode(BareApp app, String token) {
        return reactive
                ? app.bean(ReactiveJwtDecoder.class).decode(token).block()
                : app.bean(JwtDecoder.class).decode(token);
    }

    private String introspect(BareApp app, String token) {
        return (reactive
                        ? app.bean(ReactiveOpaqueTokenIntrospector.class)
                                .introspect(token)
                                .block()
                        : app.bean(OpaqueTokenIntrospector.class).introspect(token))
                .getName();
    }

    private void trustsBoth(BareApp app, TestIssuer issuer) {
        assertThat(decode(app, issuer.issue(ALICE)).getSubject()).isEqualTo("alice");
        assertThat(app.resultFor(ALICE)).isEqualTo("JwtAuthenticationToken alice []");
        for (Flaw flaw : List.of(Flaw.BAD_SIGNATURE, Flaw.UNKNOWN_KEY, Flaw.EXPIRED, Flaw.UNSIGNED)) {
            assertThatThrownBy(() -> decode(app, issuer.issue(ALICE.flaw(flaw))))
                    .isInstanceOf(BadJwtException.class);
            assertThatThrownBy(() -> decode(app, app.tokens().issue(ALICE.flaw(flaw))))
                    .isInstanceOf(BadJwtException.class);
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    @Test
    void aRunningIssuerIsKept() {
        try (BareApp app = app(ISSUER + "=" + own.issuerUri())) {
            assertThat(app.property(ISSUER)).isEqualTo(own.issuerUri());
            trustsBoth(app, own);
            assertThat(app.resultFor(ALICE.flaw(Flaw.WRONG_ISSUER))).contains("iss claim");
        }
    }

    @Test
    void aRunningKeyServerIsKeptForAnIssuerThatIsOnTheInternet() {
        try (TestIssuer named = issuer().issuerUri("https://login.example.com").start();
                BareApp app =
                        app("keys=" + named.jwkSetUri(), KEYS + "=${keys}", ISSUER + "=https://login.example.com")) {
            trustsBoth(app, named);
            assertThatThrownBy(() -> decode(app, named.issue(ALICE.flaw(Flaw.WRONG_ISSUER))))
                    .hasMessageContaining("iss claim");
        }
    }

    @Test
    void aDevelopersOwnIssuerIsReplacedAndItsTokensStillPass(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("application.properties"), "host=" + own.issuerUri() + "\n" + ISSUER + "=${host}");
        try (BareApp app = new BareApp().withFile(file).withBootsBeans(reactive).start();
                BareApp told = new BareApp("gatehouse.test.keep-local-issuers=true")
                        .withFile(file)
                        .start()) {
            assertThat(app.property(ISSUER))
                    .isEqualTo(app.bean(TestIssuer.class).issuerUri());
            trustsBoth(app, own);
            assertThat(told.property(ISSUER)).isEqualTo(own.issuerUri());
        }
    }

    @Test
    void aKeyFileIsKept(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("key.pem"), own.publicKeyPem());
        try (BareApp app = app(PREFIX + "jwt.public-key-location=" + file.toUri());
                BareApp missing = app(PREFIX + "jwt.public-key-location=file:/no/such/key.pem")) {
            trustsBoth(app, own);
            assertThat(missing.resultFor(ALICE)).isEqualTo("JwtAuthenticationToken alice []");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {ISSUER + "=%s", KEYS + "=%s/jwks"})
    void anIssuerMayStartAfterTheApp(String property) throws IOException {
        int port = freePort();
        try (BareApp app = app(property.formatted("http://127.0.0.1:" + port))) {
            assertThat(app.resultFor(ALICE)).isEqualTo("JwtAuthenticationToken alice []");
            assertThatThrownBy(() -> decode(app, own.issue(ALICE))).isInstanceOf(BadJwtException.class);
            try (TestIssuer late = issuer().port(port).start()) {
                trustsBoth(app, late);
            }
        }
    }

    @Test
    void eachOpaqueTokenGoesToItsOwnIssuer() {
        try (BareApp app = introspecting(own.introspectionUri())) {
            assertThat(introspect(app, own.issue(ALICE.opaque()))).isEqualTo("alice");
            int calls = own.calls(TestIssuer.Endpoint.INTROSPECTION);

            assertThat(app.resultFor(ALICE.opaque())).isEqualTo("BearerTokenAuthentication alice []");
            assertThat(app.resultFor(ALICE.opaque().flaw(Flaw.BAD_SIGNATURE))).contains("isn't active");
            assertThat(own.calls(TestIssuer.Endpoint.INTROSPECTION)).isEqualTo(calls);
        }
    }

    @Test
    void anIntrospectionServerMayStartAfterTheApp() throws IOException {
        int port = freePort();
        try (BareApp app = introspecting(
                        "http://localhost:" + port + own.introspectionUri().getPath());
                TestIssuer late = issuer().port(port).start()) {
            assertThat(introspect(app, late.issue(ALICE.opaque()))).isEqualTo("alice");
            assertThat(app.resultFor(ALICE.opaque())).isEqualTo("BearerTokenAuthentication alice []");
        }
    }

    @Test
    void aClientKeepsARunningTokenEndpoint() {
        String provider = "spring.security.oauth2.client.provider.sso.";
        try (BareApp app = app(
                provider + "token-uri=" + own.tokenUri(), provider + "user-info-uri=https://login.example.com/me")) {
            assertThat(app.property(provider + "token-uri"))
                    .isEqualTo(own.tokenUri().toString());
            assertThat(app.property(provider + "user-info-uri"))
                    .startsWith(app.bean(TestIssuer.class).url().toString());
        }
    }

    @Test
    void aServerThatIsNoIssuerIsNamedWithTheSwitch() {
        String wrong = ISSUER + "=" + own.url() + "/no/such/realm";
        try (BareApp kept = app(wrong);
                BareApp replaced = app(wrong, "gatehouse.test.keep-local-issuers=false")) {
            // Only the blocking decoder needs the server's metadata before it can look at any token.
            assertThat(kept.resultFor(ALICE))
                    .contains(
                            reactive
                                    ? List.of("alice []")
                                    : List.of(ISSUER, "gatehouse.test.keep-local-issuers=false"));
            assertThat(replaced.resultFor(ALICE)).isEqualTo("JwtAuthenticationToken alice []");
        }
    }
}
