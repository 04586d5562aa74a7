package dev.gatehouse.issuer;

import dev.gatehouse.issuer.internal.CallerParts;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Refresh tokens. Each is good once; using one twice ends its session, as RFC 9700 advises. */
final class RefreshTokens {
    static final Duration LIFETIME = Duration.ofDays(30);
    static final int MAX_TOKENS = 10_000;

    private final BoundedStore<Entry> tokens = new BoundedStore<>(MAX_TOKENS);
    private final Settings settings;
    private final Ledger ledger;

    RefreshTokens(Settings settings, Ledger ledger) {
        this.settings = settings;
        this.ledger = ledger;
    }

    String issue(Session session, @Nullable String dpopKey) {
        String token = Texts.random();
        tokens.put(token, new Entry(session, dpopKey, settings.now() + LIFETIME.toSeconds(), new AtomicBoolean()));
        return token;
    }

    @Nullable
    Entry find(String token) {
        return tokens.get(token);
    }

    boolean isActive(Entry entry) {
        return !entry.used.get() && !isOver(entry);
    }

    Grant redeem(Request request, Client client, Parameters parameters, @Nullable String dpopKey) {
        Entry entry = find(parameters.required("refresh_token"));
        if (entry == null || isOver(entry)) {
            throw Refusal.invalidGrant("The refresh token is unknown, expired or revoked");
        }
        Session session = entry.session;
        if (!session.clientId().equals(client.id())) {
            throw Refusal.invalidGrant("The refresh token was issued to another client");
        }
        if (!request.servesTenant(session.tenant())) {
            throw Refusal.invalidGrant("The refresh token was issued by another tenant");
        }
        if (entry.dpopKey != null && !entry.dpopKey.equals(dpopKey)) {
            throw Refusal.invalidGrant("The refresh token needs a DPoP proof by the key that it is bound to");
        }
        List<String> scopes = Texts.words(parameters.optional("scope"));
        if (!CallerParts.of(session.caller()).scopes().containsAll(scopes)) {
            throw Refusal.invalidScope("A refresh cannot add scopes");
        }
        if (entry.used.getAndSet(true)) {
            ledger.endSession(session.id());
            throw Refusal.invalidGrant("The refresh token was already used, so its session has been ended");
        }
        // Only this access token is narrowed. The next refresh token keeps all the scopes (RFC 6749, section 6).
        Caller caller = scopes.isEmpty() ? session.caller() : session.caller().scopes(Texts.array(scopes));
        return new Grant(caller, new Session(session.id(), session.clientId(), session.caller(), null));
    }

    private boolean isOver(Entry entry) {
        return settings.now() >= entry.expiry || ledger.hasEnded(entry.session.id());
    }

    record Entry(Session session, @Nullable String dpopKey, long expiry, AtomicBoolean used) {}
}
