package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.RSA;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BearerTokenFileTest extends VerifierFixture {
    private static final String KEY = "issuers.main.bearer-token-location";

    private volatile String file = "first\n";

    BearerTokenFileTest() {
        main.issuerUri = provider().url("");
        main.bearerToken = () -> file.getBytes(UTF_8);
        listKeysAt(provider());
    }

    private void listKeysAt(FakeProvider server) {
        provider().json(FakeProvider.OPENID, Map.of("issuer", main.issuerUri, "jwks_uri", server.url("/keys")));
        server.keys("/keys", RSA);
    }

    @Test
    void theTokenGoesWithDiscoveryAndKeysAndIsReadAtEachCall() {
        assertThat(outcome(RSA.sign(claims()))).isEqualTo("ok");
        file = "\uFEFFsecond\r\n";
        tickAfter(300);
        assertThat(provider().calls)
                .extracting(FakeProvider.Call::authorization)
                .containsExactly("Bearer first", "Bearer first", "Bearer second");
    }

    @Test
    void itGoesToNoOtherOrigin() {
        try (FakeProvider other = new FakeProvider()) {
            listKeysAt(other);
            other.reply("/keys", 401, "");
            assertThat(refusal(RSA.sign(claims()))).contains("answered 401", "not sent to this origin");
            assertThat(other.calls).extracting(FakeProvider.Call::authorization).containsOnlyNulls();
        }
    }

    @Test
    void itFollowsNoRedirect() {
        main.jwkSetUri = provider().url("/moved");
        provider().handle("/moved", exchange -> {
            exchange.getResponseHeaders().add("Location", "/keys");
            exchange.sendResponseHeaders(302, -1);
        });
        assertThat(refusal(RSA.sign(claims()))).contains("answered 302");
        assertThat(provider().targets()).containsExactly("/moved");
    }

    @Test
    void aFileWithNoTokenFailsTheCallAndIsNotQuoted() {
        for (String content : List.of("", "hidden\r\nX-Other: 1", "hidden".repeat(6000))) {
            rebuild();
            file = content;
            assertThat(refusal(RSA.sign(claims())))
                    .contains("does not hold one token")
                    .doesNotContain("hidden");
        }
        rebuild();
        main.bearerToken = () -> {
            throw new IllegalArgumentException("hidden");
        };
        assertThat(refusal(RSA.sign(claims()))).contains("cannot be read").doesNotContain("hidden");
        assertThat(provider().calls).isEmpty();
    }

    @Test
    void itNeedsKeysThatAreFetchedFromOneHost() {
        main.secret = Signer.SECRET;
        assertMistake(KEY, "not fetched");
        main.secret = null;
        main.issuerUri = "https://{tenant}.example.com";
        assertMistake(KEY, "every tenant's host");
        main.issuerUri = "name";
        introspects();
        assertMistake(KEY, "not fetched");
    }
}
