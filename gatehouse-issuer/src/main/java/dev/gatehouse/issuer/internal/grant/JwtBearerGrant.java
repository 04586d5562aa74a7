package dev.gatehouse.issuer.internal.grant;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSObject;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.IssuerUri;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.http.EndpointPaths;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.key.SigningKey;
import dev.gatehouse.issuer.internal.token.Claims;
import dev.gatehouse.issuer.internal.token.IssuerDirectory;
import dev.gatehouse.issuer.internal.token.UsedIds;
import java.security.Key;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The JWT bearer grant (RFC 7523): a client vouches for a user, or passes on a token that it was sent. */
public final class JwtBearerGrant implements GrantHandler {
    private final IssuerConfig config;
    private final IssuerUri issuerUri;
    private final ClientAuthenticator clients;
    private final IssuerDirectory issuers;
    private final UsedIds usedIds;

    public JwtBearerGrant(
            IssuerConfig config,
            IssuerUri issuerUri,
            ClientAuthenticator clients,
            IssuerDirectory issuers,
            UsedIds usedIds) {
        this.config = config;
        this.issuerUri = issuerUri;
        this.clients = clients;
        this.issuers = issuers;
        this.usedIds = usedIds;
    }

    /** The assertion's signature may stand in for client authentication (section 3.1). */
    public RegisteredClient client(EndpointRequest request, Parameters parameters) {
        if (ClientAuthenticator.isAttempted(request, parameters)) {
            return clients.authenticate(request, parameters);
        }
        return config.client(text(claimsOf(parse(parameters)), "iss"), null);
    }

    @Override
    public Grant redeem(TokenRequest request) {
        RegisteredClient client = request.client();
        Parameters parameters = request.parameters();
        AccessRequest access = AccessRequest.of(request);
        Caller caller = "on_behalf_of".equals(parameters.optional("requested_token_use"))
                ? onBehalfOf(request.http(), client, parameters)
                : vouchedFor(request.http(), client, parse(parameters));
        return Grant.once(access.grantedTo(caller));
    }

    /** Entra's form, in which the assertion is an access token for the client itself. */
    private Caller onBehalfOf(EndpointRequest request, RegisteredClient client, Parameters parameters) {
        if (!ClientAuthenticator.isAttempted(request, parameters) || client.isPublic()) {
            throw OAuthException.invalidClient("on_behalf_of needs a client with a secret");
        }
        Map<String, @Nullable Object> claims = issuers.activeClaimsOf(parameters.requiredToken("assertion"));
        if (claims == null || claims.containsKey("cnf")) {
            throw OAuthException.invalidGrant("The assertion is not an active bearer token from this server");
        }
        List<String> audience = JsonValues.strings(claims.get("aud"));
        if (!audience.contains(client.id()) && !audience.contains("api://" + client.id())) {
            throw OAuthException.invalidGrant("The assertion's aud is not the client " + client.id());
        }
        Caller caller = Claims.caller(claims);
        Caller listed = config.user(CallerParts.of(caller).name());
        return caller.scopes(Texts.array(CallerParts.of(listed).scopes()));
    }

    private Caller vouchedFor(EndpointRequest request, RegisteredClient client, JWSObject assertion) {
        Map<String, Object> claims = claimsOf(assertion);
        String signer = text(claims, "iss");
        String subject = text(claims, "sub");
        // An unlisted client has no known key. It could have asked for any token anyway.
        if (client.listed() && !(signer.equals(client.id()) && isSignedBy(client, assertion))) {
            throw OAuthException.invalidGrant(
                    "The assertion must have the client as iss, and be signed with its assertion key or secret");
        }
        List<String> audience = JsonValues.strings(claims.get("aud"));
        String tokenUri = request.base() + EndpointPaths.TOKEN;
        if (!audience.contains(tokenUri) && !audience.contains(issuerUri.forTenant(request.tenant()))) {
            throw OAuthException.invalidGrant("The assertion's aud must be the issuer or " + tokenUri);
        }
        if (!claims.containsKey("exp") || !Claims.areInTime(claims, config.now())) {
            throw OAuthException.invalidGrant("The assertion has no exp, has expired or is not yet valid");
        }
        if (claims.get("jti") != null && !usedIds.isFirstUse("assertion " + signer + " " + claims.get("jti"))) {
            throw OAuthException.invalidGrant("The assertion was already used");
        }
        return subject.equals(client.id()) ? client.asCaller() : config.user(subject);
    }

    private static boolean isSignedBy(RegisteredClient client, JWSObject assertion) {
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
            throw OAuthException.invalidGrant("The assertion is not a signed JWT");
        }
    }

    private static Map<String, Object> claimsOf(JWSObject assertion) {
        Map<String, Object> claims = assertion.getPayload().toJSONObject();
        if (claims == null) {
            throw OAuthException.invalidGrant("The assertion's payload is not a JSON object");
        }
        return claims;
    }

    private static String text(Map<String, Object> claims, String name) {
        if (claims.get(name) instanceof String text && !text.isBlank()) {
            return text;
        }
        throw OAuthException.invalidGrant("The assertion has no " + name);
    }
}
