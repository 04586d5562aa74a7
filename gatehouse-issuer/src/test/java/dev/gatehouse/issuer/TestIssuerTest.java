package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.jwk.JWK;
import dev.gatehouse.issuer.TestIssuer.Endpoint;
import dev.gatehouse.issuer.internal.SharedKeys;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TestIssuerTest extends IssuerFixture {
    private static final Caller ALICE = Caller.user("alice");

    @Test
    void servesUntilClosed() throws Exception {
        TestIssuer closed;
        try (TestIssuer issuer =
                TestIssuer.builder().provider("keycloak").audience("posts-api").start()) {
            Caller alice = Caller.user("alice").scopes("write:posts").roles("author");
            String token = issuer.issue(alice);
            String expired = issuer.issue(alice.flaw(Flaw.EXPIRED));

            assertThat(issuer.issuerUri()).matches("http://127\\.0\\.0\\.1:\\d+");
            assertThat(JWSObject.parse(token).getHeader().getAlgorithm().getName())
                    .isEqualTo("RS256");
            assertThat(Http.isActive(issuer, token)).isTrue();
            assertThat(Http.isActive(issuer, expired)).isFalse();
            closed = issuer;
        }
        assertThatThrownBy(() -> Http.get(closed, "/jwks")).hasCauseInstanceOf(ConnectException.class);
        assertThatIllegalStateException().isThrownBy(() -> closed.add("late", builder -> {}));
    }

    @ParameterizedTest
    @ValueSource(strings = {"RS256", "RS512", "PS384", "ES256", "ES384", "ES512", "EdDSA", "HS256", "HS384", "HS512"})
    void signsWithEachKindOfAlgorithmAndPublishesNothingPrivate(String algorithm) throws Exception {
        TestIssuer issuer = issuerSigningWith(algorithm);
        String token = issuer.issue(ALICE);

        assertThat(JWSObject.parse(token).getHeader().getAlgorithm().getName()).isEqualTo(algorithm);
        assertThat(Signatures.verify(issuer, token)).isTrue();
        assertThat(Http.isActive(issuer, token)).isTrue();
        assertThat(Http.keys(issuer).getKeys())
                .hasSize(algorithm.startsWith("HS") ? 0 : 1)
                .noneMatch(JWK::isPrivate);
    }

    @Test
    void pemIsThePublishedKey() throws Exception {
        TestIssuer issuer = issuer();
        byte[] published =
                Http.keys(issuer).getKeys().get(0).toECKey().toPublicKey().getEncoded();

        assertThat(issuer.publicKeyPem()).startsWith("-----BEGIN PUBLIC KEY-----\n");
        assertThat(Base64.getMimeDecoder().decode(issuer.publicKeyPem().replaceAll("-----.*-----", "")))
                .isEqualTo(published);
    }

    @Test
    void oldKeysWorkUntilWithdrawn() throws Exception {
        TestIssuer issuer = issuer();
        String old = issuer.issue(ALICE);
        issuer.rotateKey();
        String fresh = issuer.issue(ALICE);
        assertThat(Signatures.verify(issuer, old)).isTrue();

        issuer.withdrawOldKeys();

        assertThat(Signatures.verify(issuer, old)).isFalse();
        assertThat(Http.isActive(issuer, old)).isFalse();
        assertThat(Signatures.verify(issuer, fresh)).isTrue();
    }

    @Test
    void resetUndoesAllButIssuedTokens() throws Exception {
        TestIssuer issuer = issuer();
        String signed = issuer.issue(ALICE);
        String opaque = issuer.issue(ALICE.opaque());
        assertThat(Http.isActive(issuer, signed)).isTrue();
        assertThat(issuer.calls(Endpoint.INTROSPECTION)).isOne();
        assertThat(issuer.reset()).as("only counts changed").isFalse();

        issuer.revoke(opaque);
        assertThat(Http.isActive(issuer, opaque)).isFalse();
        issuer.rotateKey();
        issuer.withdrawOldKeys();
        issuer.fault(Fault.DOWN);
        assertThat(issuer.reset()).isTrue();

        assertThat(issuer.calls(Endpoint.INTROSPECTION)).isZero();
        assertThat(Http.keys(issuer).size()).isOne();
        assertThat(Signatures.verify(issuer, signed)).isTrue();
        assertThat(Http.isActive(issuer, opaque)).isTrue();
        assertThat(issuer.reset()).isFalse();
    }

    @Test
    void aRevokedTokenStaysRevokedHoweverItsSignatureIsSpelled() {
        TestIssuer issuer = issuer();
        String token = issuer.issue(ALICE);
        assertThat(Http.isActive(issuer, token + "==")).isTrue();

        issuer.revoke(token);

        assertThat(Http.isActive(issuer, token + "==")).isFalse();
        assertThat(Http.isActive(issuer, issuer.issue(ALICE))).isTrue();
        assertThatIllegalArgumentException().isThrownBy(() -> issuer.revoke(issuer().issue(ALICE)));
    }

    @Test
    void addedIssuersHaveTheirOwnKeysFaultsAndLives() throws Exception {
        TestIssuer parent = issuer();
        TestIssuer child =
                parent.add("partner", builder -> builder.algorithm("ES256").issuerUri("partner.example"));
        assertThat(Http.claims(child.issue(ALICE)))
                .containsEntry("iss", "partner.example")
                .containsEntry("iat", clock.seconds());
        assertThat(Signatures.verify(parent, child.issue(ALICE))).isFalse();

        child.fault(Fault.DOWN);
        assertThat(Http.get(parent, "/jwks").status()).isEqualTo(200);
        assertThat(parent.reset()).isTrue();
        assertThat(Http.get(child, "/jwks").status()).isEqualTo(200);
        assertThatIllegalArgumentException().isThrownBy(() -> parent.add("partner", builder -> {}));

        child.close();
        assertThat(Http.get(child, "/jwks").status()).isEqualTo(404);
        assertThat(Http.get(parent, "/jwks").status()).isEqualTo(200);
    }

    @Test
    void onlyIssuersWithOneLabelShareAKey() {
        List<String> keys = List.of("a", "a", "b").stream()
                .map(label -> issuer(builder -> SharedKeys.use(builder, label)).publicKeyPem())
                .toList();

        assertThat(keys.get(0)).isEqualTo(keys.get(1)).isNotEqualTo(keys.get(2));
    }

    @Test
    void tokensMintedDuringRotationAllVerify() {
        TestIssuer issuer = issuer();
        List<String> tokens = IntStream.range(0, 40)
                .parallel()
                .mapToObj(i -> {
                    if (i % 8 == 0) {
                        issuer.rotateKey();
                    }
                    return issuer.issue(ALICE);
                })
                .toList();

        assertThat(tokens).doesNotHaveDuplicates().allMatch(token -> Http.isActive(issuer, token));
    }

    @Test
    void aBuilderDoesNotReachAnIssuerThatItStarted() {
        TestIssuer.Builder builder = TestIssuer.builder().algorithm("ES256").audience("first");
        try (TestIssuer issuer = builder.start()) {
            builder.audience("second").client("only", "secret");

            assertThat(Http.introspect(issuer, issuer.issue(ALICE))).containsEntry("aud", "first");
        }
    }

    @Test
    void wrongSettingsNameTheirCause() {
        assertThatThrownBy(() -> TestIssuer.builder().provider("keycloack"))
                .hasMessageContainingAll("keycloack", "keycloak, auth0");
        assertThatThrownBy(() -> TestIssuer.builder().algorithm("none")).hasMessageContaining("RS256");
        assertThatThrownBy(() -> TestIssuer.builder().algorithm("HS256").start())
                .hasMessage("HS256 needs a secret");
        assertThatThrownBy(() -> TestIssuer.builder().secret("short").start())
                .hasMessage("HS256 needs a secret of at least 32 bytes, not 5");
        assertThatThrownBy(() -> TestIssuer.builder()
                        .algorithm("RS256")
                        .secret(Signatures.SECRET)
                        .start())
                .hasMessageContaining("not RS256");
        assertThatThrownBy(() -> issuer(builder -> builder.port(1))).hasMessageContaining("port() does not apply");
        assertThatThrownBy(() -> issuer().add("a/b", builder -> {})).hasMessageContaining("'a/b'");
        assertThatThrownBy(() -> issuerSigningWith("HS256").rotateKey()).hasMessageContaining("shared secret");
        assertThatThrownBy(() -> issuerSigningWith("HS256").publicKeyPem()).hasMessageContaining("no public key");

        int taken = issuer().url().getPort();
        assertThatThrownBy(() ->
                        TestIssuer.builder().algorithm("ES256").port(taken).start())
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContaining("Cannot listen on 127.0.0.1:" + taken);
    }
}
