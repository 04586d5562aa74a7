package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Authorization codes: each is good once, for one client, redirect address and PKCE verifier. */
final class AuthorizationCodes {
    static final Duration LIFETIME = Duration.ofMinutes(1);

    private final BoundedStore<Code> codes = new BoundedStore<>(BoundedStore.MAX_PENDING);
    private final Settings settings;
    private final Ledger ledger;

    AuthorizationCodes(Settings settings, Ledger ledger) {
        this.settings = settings;
        this.ledger = ledger;
    }

    /** The redirect address is null if the authorization request left it to the client's registration. */
    String issue(Session session, @Nullable String redirectUri, @Nullable String challenge) {
        String code = Texts.random();
        codes.put(
                code,
                new Code(session, redirectUri, challenge, settings.now() + LIFETIME.toSeconds(), new AtomicBoolean()));
        return code;
    }

    Grant redeem(Request request, Client client, Parameters parameters) {
        Code code = codes.get(parameters.required("code"));
        if (code == null) {
            throw Refusal.invalidGrant("The code is unknown");
        }
        // A failed attempt uses the code up too, so that a verifier cannot be guessed at.
        if (code.used.getAndSet(true)) {
            ledger.endSession(code.session.id());
            throw Refusal.invalidGrant("The code was already used. Any tokens that it gave are now revoked");
        }
        if (settings.now() >= code.expiry) {
            throw Refusal.invalidGrant("The code has expired");
        }
        if (!code.session.clientId().equals(client.id())) {
            throw Refusal.invalidGrant("The code was issued to another client");
        }
        if (!request.servesTenant(code.session.tenant())) {
            throw Refusal.invalidGrant("The code was issued by another tenant");
        }
        if (code.redirectUri != null && !code.redirectUri.equals(parameters.optional("redirect_uri"))) {
            throw Refusal.invalidGrant("The redirect_uri is not the one in the authorization request");
        }
        checkVerifier(client, code.challenge, parameters.optional("code_verifier"));
        return Grant.of(code.session);
    }

    private static void checkVerifier(Client client, @Nullable String challenge, @Nullable String verifier) {
        if (challenge == null) {
            if (verifier != null) {
                throw Refusal.invalidGrant(
                        "There is a code_verifier, but the authorization request had no code_challenge");
            }
            if (client.isPublic()) {
                throw Refusal.invalidGrant("A client with no secret must use PKCE");
            }
        } else if (verifier == null || !verifier.matches("[\\w.~-]{43,128}")) {
            throw Refusal.invalidGrant("A code_verifier of 43 to 128 letters, digits and - . _ ~ is needed");
        } else if (!Texts.sameSecret(challenge, Texts.sha256(verifier.getBytes(US_ASCII)))) {
            throw Refusal.invalidGrant("The code_verifier does not match the code_challenge");
        }
    }

    private record Code(
            Session session,
            @Nullable String redirectUri,
            @Nullable String challenge,
            long expiry,
            AtomicBoolean used) {}
}
