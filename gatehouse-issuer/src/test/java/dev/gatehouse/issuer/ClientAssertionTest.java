package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDSASigner;
import dev.gatehouse.issuer.Http.Answer;
import dev.gatehouse.issuer.internal.key.KeyPairs;
import java.security.KeyPair;
import java.security.interfaces.ECPrivateKey;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class ClientAssertionTest extends IssuerFixture {
    private static final KeyPair OLD = KeyPairs.generate("ES256");
    private static final KeyPair KEY = KeyPairs.generate("ES256");

    private final TestIssuer issuer =
            issuer(builder -> builder.client("spa", client -> client.assertionKeys(OLD.getPublic(), KEY.getPublic())));

    @Test
    void aSignedAssertionAuthenticatesItsClientOnce() throws Exception {
        String assertion = assertion(KEY, Map.of("nbf", clock.seconds() + 1));

        assertThat(grant(assertion, "client_credentials").accessClaims()).containsEntry("client_id", "spa");
        grant(assertion, "client_credentials").isRefused(401, "invalid_client", "already used");
        Http.post(issuer, "/token", "grant_type", "client_credentials", "client_id", "spa")
                .isRefused(400, "unauthorized_client", "public");
    }

    @Test
    void aWrongAssertionIsRefused() throws Exception {
        Map.of(
                        assertion(KeyPairs.generate("ES256"), Map.of()),
                        "be signed with",
                        assertion(KEY, Map.of("aud", "elsewhere")),
                        "aud must be",
                        assertion(KEY, Map.of("exp", clock.seconds())),
                        "expired",
                        assertion(KEY, Map.of("nbf", clock.seconds() + 61)),
                        "not yet valid",
                        assertion(KEY, Map.of("sub", "alice")),
                        "iss and sub",
                        assertion(KEY, Map.of("iss", "other", "sub", "other")),
                        "not listed",
                        "a.b.c",
                        "not a signed JWT")
                .forEach((assertion, reason) ->
                        grant(assertion, "client_credentials").isRefused(401, "invalid_client", reason));
    }

    @Test
    void aRefreshTokenThatWasGotWithAnAssertionNeedsOne() throws Exception {
        String token = grant(assertion(KEY, Map.of()), "password").text("refresh_token");

        Http.refresh(issuer, token).isRefused(401, "invalid_client", "must authenticate");
    }

    private String assertion(KeyPair key, Map<String, Object> changes) throws JOSEException {
        Map<String, Object> claims = new HashMap<>(Map.of(
                "iss",
                "spa",
                "sub",
                "spa",
                "aud",
                issuer.tokenUri().toString(),
                "exp",
                clock.seconds() + 60,
                "jti",
                UUID.randomUUID().toString()));
        claims.putAll(changes);
        JWSObject assertion = new JWSObject(new JWSHeader(JWSAlgorithm.ES256), new Payload(claims));
        assertion.sign(new ECDSASigner((ECPrivateKey) key.getPrivate()));
        return assertion.serialize();
    }

    private Answer grant(String assertion, String type) {
        return Http.post(
                issuer,
                "/token",
                "grant_type",
                type,
                "username",
                "alice",
                "password",
                "any",
                "client_assertion_type",
                "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
                "client_assertion",
                assertion);
    }
}
