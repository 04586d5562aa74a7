package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import dev.gatehouse.issuer.Http.Answer;
import dev.gatehouse.issuer.internal.key.KeyPairs;
import java.security.KeyPair;
import java.security.interfaces.ECPrivateKey;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The two grants that take a token in: token exchange and JWT bearer. */
class DelegationTest extends IssuerFixture {
    private static final String JWT_BEARER = "urn:ietf:params:oauth:grant-type:jwt-bearer";
    private static final KeyPair KEY = KeyPairs.generate("ES256");
    private static final Caller ALICE = Caller.user("alice").scopes("read").roles("author");

    private final TestIssuer issuer = issuer(builder -> builder.client(
                    "gateway", client -> client.secret(Signatures.SECRET).assertionKey(KEY.getPublic()))
            .caller(ALICE));

    @Test
    void anAssertionIsSignedWithTheClientsKeyOrSecret() throws Exception {
        assertThat(bearer(assertion(Map.of())).accessClaims())
                .containsAllEntriesOf(Map.of("sub", "alice", "client_id", "gateway", "roles", List.of("author")));
        assertThat(bearer(assertion(Map.of(), JWSAlgorithm.HS256, new MACSigner(Signatures.SECRET)))
                        .status())
                .isEqualTo(200);

        JWSSigner stranger =
                new ECDSASigner((ECPrivateKey) KeyPairs.generate("ES256").getPrivate());
        bearer(assertion(Map.of(), JWSAlgorithm.ES256, stranger)).isRefused(400, "invalid_grant", "be signed");
        bearer(assertion(
                        Map.of(),
                        JWSAlgorithm.HS256,
                        new MACSigner(KEY.getPublic().getEncoded())))
                .isRefused(400, "invalid_grant", "be signed");
        bearer(issuer.issue(ALICE.flaw(Flaw.UNSIGNED))).isRefused(400, "invalid_grant", "not a signed JWT");
    }

    @Test
    void anAssertionsClaimsAreChecked() throws Exception {
        bearer(assertion(Map.of("iss", "nobody"))).isRefused(401, "invalid_client", "not listed");
        bearer(assertion(Map.of("sub", ""))).isRefused(400, "invalid_grant", "no sub");
        bearer(assertion(Map.of("aud", "elsewhere"))).isRefused(400, "invalid_grant", "aud");
        bearer(assertion(Map.of("exp", clock.seconds()))).isRefused(400, "invalid_grant", "expired");
        bearer(assertion(Map.of("exp", "never"))).isRefused(400, "invalid_grant", "expired");
        bearer(assertion(Map.of("nbf", clock.seconds() + 1))).isRefused(400, "invalid_grant", "not yet valid");

        String once = assertion(Map.of("jti", "1", "aud", issuer.issuerUri()));
        assertThat(bearer(once).status()).isEqualTo(200);
        bearer(once).isRefused(400, "invalid_grant", "already used");
    }

    @Test
    void onBehalfOfTakesATokenThatWasMeantForTheClient() {
        Caller bob = Caller.user("bob").scopes("read").roles("author");
        assertThat(onBehalfOf(issuer.issue(bob.audience("gateway"))).accessClaims())
                .containsAllEntriesOf(
                        Map.of("sub", "bob", "aud", "posts-api", "scope", "write", "roles", List.of("author")));
        onBehalfOf(issuer.issue(ALICE)).isRefused(400, "invalid_grant", "aud is not the client");
        onBehalfOf(issuer.issue(ALICE.audience("gateway").flaw(Flaw.EXPIRED)))
                .isRefused(400, "invalid_grant", "not an active");
    }

    @Test
    void onBehalfOfKeepsAListedCallersLimit() {
        onBehalfOf(issuer.issue(ALICE.audience("gateway"))).isRefused(400, "invalid_scope", "none of the scopes");
    }

    @Test
    void anExchangeTakesANeighboursTokenAndAddsNothing() {
        String foreign = issuer().issue(ALICE.opaque());

        assertThat(exchange(foreign, "").accessClaims())
                .containsEntry("iss", issuer.issuerUri())
                .containsEntry("scope", "read");
        exchange(foreign, "read write").isRefused(400, "invalid_scope", "cannot add");
        exchange(issuer.issue(ALICE.boundTo(DpopKey.generate())), "")
                .isRefused(400, "invalid_request", "bound to a key");
        for (Flaw flaw :
                List.of(Flaw.EXPIRED, Flaw.BAD_SIGNATURE, Flaw.UNKNOWN_KEY, Flaw.UNSIGNED, Flaw.WRONG_ISSUER)) {
            exchange(issuer.issue(ALICE.flaw(flaw)), "")
                    .isRefused(400, "invalid_request", "not an active access token");
        }
    }

    private String assertion(Map<String, Object> changes) throws Exception {
        return assertion(changes, JWSAlgorithm.ES256, new ECDSASigner((ECPrivateKey) KEY.getPrivate()));
    }

    private String assertion(Map<String, Object> changes, JWSAlgorithm algorithm, JWSSigner signer) throws Exception {
        Map<String, Object> claims = new HashMap<>(Map.of(
                "iss", "gateway", "sub", "alice", "aud", issuer.tokenUri().toString(), "exp", clock.seconds() + 60));
        claims.putAll(changes);
        JWSObject assertion = new JWSObject(new JWSHeader(algorithm), new Payload(claims));
        assertion.sign(signer);
        return assertion.serialize();
    }

    private Answer bearer(String assertion) {
        return Http.post(issuer, "/token", "grant_type", JWT_BEARER, "assertion", assertion);
    }

    private Answer onBehalfOf(String token) {
        return asGateway(Map.of(
                "grant_type", JWT_BEARER, "requested_token_use", "on_behalf_of", "assertion", token, "scope", "write"));
    }

    private Answer exchange(String token, String scope) {
        return asGateway(Map.of(
                "grant_type",
                "urn:ietf:params:oauth:grant-type:token-exchange",
                "subject_token_type",
                "urn:ietf:params:oauth:token-type:access_token",
                "subject_token",
                token,
                "scope",
                scope));
    }

    private Answer asGateway(Map<String, Object> parameters) {
        Map<String, Object> body = new HashMap<>(parameters);
        body.putAll(Map.of("client_id", "gateway", "client_secret", Signatures.SECRET));
        return Http.send(Http.withJson(issuer, "/token", new Payload(body).toString()));
    }
}
