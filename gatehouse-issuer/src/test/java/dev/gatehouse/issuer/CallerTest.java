package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.crypto.factories.DefaultJWEDecrypterFactory;
import com.nimbusds.jose.util.X509CertUtils;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.dpop.JWKThumbprintConfirmation;
import com.nimbusds.oauth2.sdk.dpop.verifiers.DPoPIssuer;
import com.nimbusds.oauth2.sdk.dpop.verifiers.DPoPProtectedResourceRequestVerifier;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.token.DPoPAccessToken;
import com.nimbusds.openid.connect.sdk.claims.LogoutTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.validators.LogoutTokenValidator;
import dev.gatehouse.issuer.internal.key.KeyPairs;
import java.io.InputStream;
import java.net.URI;
import java.security.KeyPair;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CallerTest extends IssuerFixture {
    private static final Caller ALICE = Caller.user("alice");

    @Test
    void isAnImmutableValue() {
        List<String> teams = new ArrayList<>(List.of("blue"));
        Caller caller = ALICE.claim("teams", teams).scopes("read write");
        teams.add("red");

        assertThat(caller)
                .isEqualTo(ALICE.scopes("read", "write").claim("teams", new String[] {"blue"}))
                .isNotEqualTo(ALICE);
        assertThat(ALICE).isEqualTo(Caller.user("alice"));
        assertThat(caller.clientId("spa").flaw(Flaw.EXPIRED))
                .hasToString("alice (client spa, scopes read write, EXPIRED)");
    }

    @Test
    void laterLayersWin() {
        TestIssuer issuer = issuer(builder -> builder.claims(Map.of("plan", "free", "region", "eu")));
        Caller caller = ALICE.scopes("read")
                .audience("a", "b")
                .claims(Map.of(
                        "plan",
                        "paid",
                        "scope",
                        "old",
                        "aud",
                        "old",
                        "seen",
                        Instant.ofEpochSecond(7),
                        "name",
                        "Zoë 山田"))
                .withoutClaim("exp");

        assertThat(Http.claims(issuer.issue(caller)))
                .containsAllEntriesOf(Map.of(
                        "plan",
                        "paid",
                        "region",
                        "eu",
                        "scope",
                        "read",
                        "aud",
                        List.of("a", "b"),
                        "seen",
                        7L,
                        "name",
                        "Zoë 山田"))
                .doesNotContainKey("exp");
    }

    @Test
    void headersCanBeSetAndRemoved() throws Exception {
        String token = issuer().issue(ALICE.header("typ", "at+jwt").header("kid", null));

        assertThat(JWSObject.parse(token).getHeader().toJSONObject())
                .isEqualTo(Map.of("alg", "ES256", "typ", "at+jwt"));
    }

    @ParameterizedTest
    @CsvSource({"90, 0", "0, -3600", "-30, -3630"})
    void lifetimeFollowsTheClockAndNeverEndsBeforeItBegins(long lifetime, long issued) {
        TestIssuer issuer = issuer();
        clock.advance(Duration.ofDays(400));

        assertThat(Http.claims(issuer.issue(ALICE.lifetime(Duration.ofSeconds(lifetime)))))
                .containsEntry("exp", clock.seconds() + lifetime)
                .containsEntry("iat", clock.seconds() + issued);
    }

    @Test
    void tenantFillsTheIssuerUri() {
        TestIssuer issuer = issuer(
                builder -> builder.issuerUri("https://{tenant}.example.com").tenant("acme"));

        assertThat(Http.claims(issuer.issue(ALICE))).containsEntry("iss", "https://acme.example.com");
        assertThat(Http.claims(issuer.issue(ALICE.tenant("zeta")))).containsEntry("iss", "https://zeta.example.com");
        assertThatThrownBy(
                        () -> issuer(builder -> builder.issuerUri("x/{tenant}")).issue(ALICE))
                .hasMessageContaining("needs a tenant");
    }

    @Test
    void revokingAnOpaqueTokenWithDotsInItsPrefixLeavesTheOthers() {
        TestIssuer issuer = issuer(builder -> builder.opaque().opaquePrefix("v2.local."));
        String revoked = issuer.issue(ALICE);
        issuer.revoke(revoked);

        assertThat(Http.introspect(issuer, revoked)).containsEntry("active", false);
        assertThat(Http.introspect(issuer, issuer.issue(ALICE))).containsEntry("active", true);
    }

    @Test
    void opaqueTokensKeepEveryClaimUntilTheyExpire() {
        TestIssuer issuer = issuer(builder -> builder.provider("okta").opaquePrefix("okta_"));
        String token = issuer.issue(ALICE.clientId("spa")
                .scopes("a", "b")
                .claim("team", Map.of("id", 7))
                .opaque());

        assertThat(token).matches("okta_[\\w-]{32}");
        assertThat(Http.introspect(issuer, token))
                .containsAllEntriesOf(Map.of(
                        "active",
                        true,
                        "scope",
                        "a b",
                        "client_id",
                        "spa",
                        "team",
                        Map.of("id", 7L),
                        "iss",
                        issuer.issuerUri()));
        clock.advance(Duration.ofHours(1));
        assertThat(Http.introspect(issuer, token)).isEqualTo(Map.of("active", false));
    }

    @Test
    void valuesWithNoJsonFormAreRefusedByName() {
        List<Object> loop = new ArrayList<>();
        loop.add(loop);

        assertThatThrownBy(() -> ALICE.claim("odd", new Object())).hasMessageContainingAll("'odd'", "java.lang.Object");
        assertThatThrownBy(() -> ALICE.claim("odd", Double.NaN)).hasMessageContaining("'odd'");
        assertThatThrownBy(() -> ALICE.claim("odd", loop)).hasMessageContaining("nested more than 64 deep");
        assertThatThrownBy(() -> Caller.user(" ")).hasMessageContaining("must not be blank");
    }

    @Test
    void dpopTokenAndProofPassNimbus() throws Exception {
        DpopKey key = DpopKey.generate();
        String token = issuer().issue(ALICE.boundTo(key));
        SignedJWT proof = SignedJWT.parse(key.proof("GET", "https://api.example.com/posts?page=2", token));
        JWKThumbprintConfirmation binding =
                JWKThumbprintConfirmation.parse(SignedJWT.parse(token).getJWTClaimsSet());

        new DPoPProtectedResourceRequestVerifier(Set.of(JWSAlgorithm.ES256), 60, 60, null)
                .verify(
                        "GET",
                        URI.create("https://api.example.com/posts"),
                        new DPoPIssuer("spa"),
                        proof,
                        new DPoPAccessToken(token),
                        binding,
                        null,
                        null);
        assertThat(proof.getJWTClaimsSet().getClaim("htu")).isEqualTo("https://api.example.com/posts");
        assertThat(proof.getHeader().getJWK().isPrivate()).isFalse();
    }

    @Test
    void certificateBindingIsItsSha256Thumbprint() throws Exception {
        X509Certificate certificate;
        try (InputStream in = getClass().getResourceAsStream("client-certificate.pem")) {
            certificate =
                    (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in);
        }

        assertThat(Http.claims(issuer().issue(ALICE.boundTo(certificate))))
                .containsEntry(
                        "cnf",
                        Map.of(
                                "x5t#S256",
                                X509CertUtils.computeSHA256Thumbprint(certificate)
                                        .toString()));
    }

    @Test
    void logoutTokenPassesNimbusAndIsNoAccessToken() throws Exception {
        TestIssuer issuer = issuer();
        String token = issuer.logoutToken(ALICE.clientId("web").claim("sid", "s1"));

        LogoutTokenClaimsSet claims = new LogoutTokenValidator(
                        new Issuer(issuer.issuerUri()), new ClientID("web"), JWSAlgorithm.ES256, Http.keys(issuer))
                .validate(SignedJWT.parse(token));
        assertThat(claims.getSessionID().getValue()).isEqualTo("s1");
        assertThat(SignedJWT.parse(token).getHeader().getType().getType()).isEqualTo("logout+jwt");
        assertThat(Http.isActive(issuer, token)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"RS256, RSA-OAEP-256", "ES256, ECDH-ES+A256KW"})
    void encryptedTokensHoldASignedOne(String keyKind, String algorithm) throws Exception {
        KeyPair recipient = KeyPairs.generate(keyKind);
        TestIssuer issuer = issuer(builder -> builder.encryptTo(recipient.getPublic()));
        String token = issuer.issue(ALICE);

        JWEObject outer = JWEObject.parse(token);
        outer.decrypt(new DefaultJWEDecrypterFactory().createJWEDecrypter(outer.getHeader(), recipient.getPrivate()));
        assertThat(outer.getHeader().toJSONObject())
                .containsEntry("alg", algorithm)
                .containsEntry("cty", "JWT");
        assertThat(Signatures.verify(issuer, outer.getPayload().toString())).isTrue();
        assertThat(Http.introspect(issuer, token)).containsEntry("sub", "alice");
    }
}
