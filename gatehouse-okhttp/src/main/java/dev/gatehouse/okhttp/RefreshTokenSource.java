package dev.gatehouse.okhttp;

import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The refresh-token grant. An issuer that rotates may end the whole session when it sees a spent token again, so
 * refreshes run one at a time, and the newest token is remembered here even when the app fails to store it.
 */
final class RefreshTokenSource implements TokenSource {
    /** Sends one refresh token to the token endpoint. */
    interface Grant {
        TokenReply redeem(String refreshToken) throws IOException;
    }

    private final Grant grant;
    private final Supplier<@Nullable String> load;
    private final Consumer<String> save;
    private @Nullable Session session;

    RefreshTokenSource(Grant grant, Supplier<@Nullable String> load, Consumer<String> save) {
        this.grant = grant;
        this.load = load;
        this.save = save;
    }

    @Override
    public synchronized Token fetch(boolean forceRefresh) throws IOException {
        Session current = storedSession();
        if (current.endedBecause != null) {
            throw new SignInRequiredException(current.endedBecause);
        }
        handOver(current);

        TokenReply reply = grant.redeem(current.newest);
        // First, since the old one is spent even if the store fails now or the rest of the reply is unusable.
        String rotated = reply.endsSession() ? null : reply.refreshToken();
        if (rotated != null && !rotated.equals(current.newest)) {
            current.previous = current.newest;
            current.newest = rotated;
            current.handedOver = false;
        }
        if (storedSession() != current) {
            throw new IOException("The stored refresh token changed during a refresh, whose result was dropped.");
        }
        if (reply.endsSession()) {
            current.endedBecause = reply.describe() + " The user must sign in again.";
            throw new SignInRequiredException(current.endedBecause);
        }
        handOver(current);
        return reply.accessToken();
    }

    /** A stored token that this source does not know comes from a new sign-in. */
    private Session storedSession() throws SignInRequiredException {
        String stored = load.get();
        if (stored == null || stored.isEmpty()) {
            session = null;
            throw new SignInRequiredException("No refresh token is stored. The user must sign in.");
        }
        if (session == null || !session.knows(stored)) {
            session = new Session(stored);
        }
        session.lastLoaded = stored;
        return session;
    }

    private void handOver(Session current) throws IOException {
        if (current.handedOver) {
            return;
        }
        try {
            save.accept(current.newest);
        } catch (RuntimeException e) {
            throw new IOException("The new refresh token could not be saved. The next call offers it again.", e);
        }
        current.handedOver = true;
    }

    /** The line of refresh tokens that began with one sign-in. */
    private static final class Session {
        /** What the store said last, which stays behind if it drops writes. */
        String lastLoaded;

        /** The only one that is not spent. */
        String newest;

        /** The one before the newest, which a store that writes late may show next. */
        String previous = "";

        boolean handedOver = true;

        @Nullable
        String endedBecause;

        boolean knows(String stored) {
            return stored.equals(lastLoaded) || stored.equals(previous) || stored.equals(newest);
        }

        Session(String stored) {
            lastLoaded = stored;
            newest = stored;
        }
    }
}
