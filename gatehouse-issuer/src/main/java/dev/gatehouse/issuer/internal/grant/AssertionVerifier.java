package dev.gatehouse.issuer.internal.grant;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSObject;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.IssuerUri;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.http.EndpointPaths;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.key.SigningKey;
import dev.gatehouse.issuer.internal.token.Claims;
import dev.gatehouse.issuer.internal.token.UsedIds;
import java.text.ParseException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javax.crypto.spec.SecretKeySpec;

/** Checks a JWT that a client has signed (RFC 7523), whether it is a grant or the client's authentication. */
public final class AssertionVerifier {
    private final IssuerConfig config;
    private final IssuerUri issuerUri;
    private final UsedIds usedIds;

    public AssertionVerifier(IssuerConfig config, IssuerUri issuerUri, UsedIds usedIds) {
        this.config = config;
        this.issuerUri = issuerUri;
        this.usedIds = usedIds;
    }

    public static List<String> algorithms() {
        return SigningKey.ALGORITHMS.stream()
                .filter(name -> !name.equals("EdDSA"))
                .toList();
    }

    /** A parsed assertion, with the error that its use calls for. */
    record Assertion(JWSObject jws, Map<String, Object> claims, Function<String, OAuthException> refusal) {
        static Assertion parse(String text, Function<String, OAuthException> refusal) {
            JWSObject jws;
            try {
                jws = JWSObject.parse(text);
            } catch (ParseException e) {
                throw refusal.apply("The assertion is not a signed JWT");
            }
            Map<String, Object> claims = jws.getPayload().toJSONObject();
            if (claims == null) {
                throw refusal.apply("The assertion's payload is not a JSON object");
            }
            return new Assertion(jws, claims, refusal);
        }

        String text(String name) {
            if (claims.get(name) instanceof String text && !text.isBlank()) {
                return text;
            }
            throw refusal.apply("The assertion has no " + name);
        }
    }

    /** The assertion's nbf may be so many seconds ahead. */
    void verify(EndpointRequest request, RegisteredClient client, Assertion assertion, int leeway) {
        Map<String, Object> claims = assertion.claims;
        String signer = assertion.text("iss");
        // An unlisted client has no known key. It could have asked for any token anyway.
        if (client.listed() && !(signer.equals(client.id()) && isSignedBy(client, assertion.jws))) {
            throw assertion.refusal.apply(
                    "The assertion must have the client as iss, and be signed with its assertion key or secret");
        }
        String tokenUri = request.base() + EndpointPaths.TOKEN;
        List<String> ours = List.of(
                issuerUri.forTenant(request.tenant()),
                tokenUri,
                request.base() + EndpointPaths.OF_KEYCLOAK.of(EndpointPaths.TOKEN),
                request.address());
        if (Collections.disjoint(ours, JsonValues.strings(claims.get("aud")))) {
            throw assertion.refusal.apply("The assertion's aud must be the issuer or " + tokenUri);
        }
        boolean early = claims.get("nbf") instanceof Number start && start.longValue() > config.now() + leeway;
        if (!claims.containsKey("exp") || Claims.expiry(claims) <= config.now() || early) {
            throw assertion.refusal.apply("The assertion has no exp, has expired or is not yet valid");
        }
    }

    void requireFirstUse(Assertion assertion) {
        Object id = assertion.claims.get("jti");
        if (id != null && !usedIds.isFirstUse("assertion " + assertion.text("iss") + " " + id)) {
            throw assertion.refusal.apply("The assertion was already used");
        }
    }

    private static boolean isSignedBy(RegisteredClient client, JWSObject assertion) {
        if (JWSAlgorithm.Family.HMAC_SHA.contains(assertion.getHeader().getAlgorithm())) {
            return client.secret() != null
                    && SigningKey.verifies(new SecretKeySpec(client.secret().getBytes(UTF_8), "MAC"), assertion);
        }
        return client.assertionKeys().stream().anyMatch(key -> SigningKey.verifies(key, assertion));
    }
}
