package dev.gatehouse.issuer.internal.grant;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.gatehouse.issuer.internal.BoundedStore;
import dev.gatehouse.issuer.internal.Digests;
import dev.gatehouse.issuer.internal.RandomValues;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.token.ClientSession;
import dev.gatehouse.issuer.internal.token.TokenStore;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Authorization codes: each is good once, for one client, redirect address and PKCE verifier. */
public final class AuthorizationCodeGrant implements GrantHandler {
    static final Duration LIFETIME = Duration.ofMinutes(1);

    private final BoundedStore<Code> codes = new BoundedStore<>(BoundedStore.MAX_PENDING);
    private final IssuerConfig config;
    private final TokenStore tokenStore;

    public AuthorizationCodeGrant(IssuerConfig config, TokenStore tokenStore) {
        this.config = config;
        this.tokenStore = tokenStore;
    }

    /** The redirect address is null if the authorization request left it to the client's registration. */
    public String issue(ClientSession session, @Nullable String redirectUri, @Nullable String challenge) {
        String code = RandomValues.token();
        codes.put(
                code,
                new Code(session, redirectUri, challenge, config.now() + LIFETIME.toSeconds(), new AtomicBoolean()));
        return code;
    }

    @Override
    public Grant redeem(TokenRequest request) {
        RegisteredClient client = request.client();
        Parameters parameters = request.parameters();
        Code code = codes.get(parameters.required("code"));
        if (code == null) {
            throw OAuthException.invalidGrant("The code is unknown");
        }
        // A failed attempt uses the code up too, so that a verifier cannot be guessed at.
        if (code.used.getAndSet(true)) {
            tokenStore.endSession(code.session.id());
            throw OAuthException.invalidGrant("The code was already used. Any tokens that it gave are now revoked");
        }
        if (config.now() >= code.expiry) {
            throw OAuthException.invalidGrant("The code has expired");
        }
        if (!code.session.clientId().equals(client.id())) {
            throw OAuthException.invalidGrant("The code was issued to another client");
        }
        if (!request.http().servesTenant(code.session.tenant())) {
            throw OAuthException.invalidGrant("The code was issued by another tenant");
        }
        if (code.redirectUri != null && !code.redirectUri.equals(parameters.optional("redirect_uri"))) {
            throw OAuthException.invalidGrant("The redirect_uri is not the one in the authorization request");
        }
        checkVerifier(client, code.challenge, parameters.optional("code_verifier"));
        return Grant.of(code.session);
    }

    private static void checkVerifier(RegisteredClient client, @Nullable String challenge, @Nullable String verifier) {
        if (challenge == null) {
            if (verifier != null) {
                throw OAuthException.invalidGrant(
                        "There is a code_verifier, but the authorization request had no code_challenge");
            }
            // A realm says for itself which clients must, and the authorization endpoint has checked that.
            if (client.isPublic() && client.inRealm() == null) {
                throw OAuthException.invalidGrant("A client with no secret must use PKCE");
            }
        } else if (verifier == null || !verifier.matches("[\\w.~-]{43,128}")) {
            throw OAuthException.invalidGrant("A code_verifier of 43 to 128 letters, digits and - . _ ~ is needed");
        } else if (!Digests.sameSecret(challenge, Digests.sha256(verifier.getBytes(US_ASCII)))) {
            throw OAuthException.invalidGrant("The code_verifier does not match the code_challenge");
        }
    }

    private record Code(
            ClientSession session,
            @Nullable String redirectUri,
            @Nullable String challenge,
            long expiry,
            AtomicBoolean used) {}
}
