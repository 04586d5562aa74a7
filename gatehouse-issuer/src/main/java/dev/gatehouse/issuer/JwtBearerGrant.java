package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSObject;
import dev.gatehouse.issuer.TestIssuer.Endpoint;
import dev.gatehouse.issuer.internal.CallerParts;
import java.security.Key;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The JWT bearer grant (RFC 7523): a client vouches for a user, or passes on a token that it was sent. */
final class JwtBearerGrant {
    private JwtBearerGrant() {}

    /** The assertion's signature may stand in for client authentication (section 3.1). */
    static Client client(Request request, Parameters parameters) {
        if (ClientAuthentication.isAttempted(request, parameters)) {
            return ClientAuthentication.authenticate(request, parameters);
        }
        return ClientAuthentication.find(request.realm(), text(claimsOf(parse(parameters)), "iss"), null);
    }

    static Grant redeem(Request request, Client client, Parameters parameters) {
        AccessRequest access = AccessRequest.of(request, client, parameters);
        Caller caller = "on_behalf_of".equals(parameters.optional("requested_token_use"))
                ? onBehalfOf(request, client, parameters)
                : vouchedFor(request, client, parse(parameters));
        return Grant.once(access.grantedTo(caller));
    }

    /** Entra's form, in which the assertion is an access token for the client itself. */
    private static Caller onBehalfOf(Request request, Client client, Parameters parameters) {
        if (!ClientAuthentication.isAttempted(request, parameters) || client.isPublic()) {
            throw Refusal.invalidClient("on_behalf_of needs a client with a secret");
        }
        Map<String, @Nullable Object> claims =
                request.realm().activeOnThisServer(parameters.requiredToken("assertion"));
        if (claims == null || claims.containsKey("cnf")) {
            throw Refusal.invalidGrant("The assertion is not an active bearer token from this server");
        }
        List<String> audience = Json.strings(claims.get("aud"));
        if (!audience.contains(client.id()) && !audience.contains("api://" + client.id())) {
            throw Refusal.invalidGrant("The assertion's aud is not the client " + client.id());
        }
        Caller caller = Claims.caller(claims);
        Caller listed = request.realm().settings.user(CallerParts.of(caller).name());
        return caller.scopes(Texts.array(CallerParts.of(listed).scopes()));
    }

    private static Caller vouchedFor(Request request, Client client, JWSObject assertion) {
        Realm realm = request.realm();
        Map<String, Object> claims = claimsOf(assertion);
        String signer = text(claims, "iss");
        String subject = text(claims, "sub");
        // An unlisted client has no known key. It could have asked for any token anyway.
        if (client.listed() && !(signer.equals(client.id()) && isSignedBy(client, assertion))) {
            throw Refusal.invalidGrant(
                    "The assertion must have the client as iss, and be signed with its assertion key or secret");
        }
        List<String> audience = Json.strings(claims.get("aud"));
        String tokenUri = request.base() + Endpoint.TOKEN.path;
        if (!audience.contains(tokenUri) && !audience.contains(realm.minter.iss(request.tenant()))) {
            throw Refusal.invalidGrant("The assertion's aud must be the issuer or " + tokenUri);
        }
        if (!claims.containsKey("exp") || !Claims.areInTime(claims, realm.settings.now())) {
            throw Refusal.invalidGrant("The assertion has no exp, has expired or is not yet valid");
        }
        if (claims.get("jti") != null && !realm.isFirstUse("assertion " + signer + " " + claims.get("jti"))) {
            throw Refusal.invalidGrant("The assertion was already used");
        }
        return subject.equals(client.id()) ? client.asCaller() : realm.settings.user(subject);
    }

    private static boolean isSignedBy(Client client, JWSObject assertion) {
        Key key = client.assertionKey();
        if (JWSAlgorithm.Family.HMAC_SHA.contains(assertion.getHeader().getAlgorithm())) {
            key = client.secret() == null
                    ? null
                    : new SecretKeySpec(client.secret().getBytes(UTF_8), "MAC");
        }
        return key != null && SigningKey.verifies(key, assertion);
    }

    private static JWSObject parse(Parameters parameters) {
        try {
            return JWSObject.parse(parameters.requiredToken("assertion"));
        } catch (ParseException e) {
            throw Refusal.invalidGrant("The assertion is not a signed JWT");
        }
    }

    private static Map<String, Object> claimsOf(JWSObject assertion) {
        Map<String, Object> claims = assertion.getPayload().toJSONObject();
        if (claims == null) {
            throw Refusal.invalidGrant("The assertion's payload is not a JSON object");
        }
        return claims;
    }

    private static String text(Map<String, Object> claims, String name) {
        if (claims.get(name) instanceof String text && !text.isBlank()) {
            return text;
        }
        throw Refusal.invalidGrant("The assertion has no " + name);
    }
}
