package dev.gatehouse.issuer.internal.token;

import dev.gatehouse.issuer.internal.BoundedStore;
import dev.gatehouse.issuer.internal.RandomValues;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The refresh tokens that an issuer has given out. */
public final class RefreshTokenStore {

    public static final int MAX_TOKENS = 10_000;

    private final BoundedStore<Entry> tokens = new BoundedStore<>(MAX_TOKENS);
    private final IssuerConfig config;
    private final TokenStore tokenStore;

    public RefreshTokenStore(IssuerConfig config, TokenStore tokenStore) {
        this.config = config;
        this.tokenStore = tokenStore;
    }

    public String issue(ClientSession session, @Nullable String dpopKey) {
        String token = RandomValues.token();
        tokens.put(
                token,
                new Entry(
                        session,
                        dpopKey,
                        config.now() + IssuerConfig.REFRESH_LIFETIME.toSeconds(),
                        new AtomicBoolean()));
        return token;
    }

    public @Nullable Entry find(String token) {
        return tokens.get(token);
    }

    public boolean isActive(Entry entry) {
        return !entry.used.get() && !isOver(entry);
    }

    /** Ends the token's whole session. Returns false if it is not one of these. */
    public boolean revoke(String token) {
        Entry entry = find(token);
        if (entry != null) {
            tokenStore.endSession(entry.session.id());
        }
        return entry != null;
    }

    public boolean isOver(Entry entry) {
        return config.now() >= entry.expiry || tokenStore.hasEnded(entry.session.id());
    }

    public record Entry(ClientSession session, @Nullable String dpopKey, long expiry, AtomicBoolean used) {}
}
