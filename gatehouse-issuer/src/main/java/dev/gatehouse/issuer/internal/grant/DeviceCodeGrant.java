package dev.gatehouse.issuer.internal.grant;

import dev.gatehouse.issuer.internal.BoundedStore;
import dev.gatehouse.issuer.internal.RandomValues;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.token.ClientSession;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The device authorization grant (RFC 8628). */
public final class DeviceCodeGrant implements GrantHandler {

    public static final Duration LIFETIME = Duration.ofMinutes(10);
    public static final int INTERVAL_SECONDS = 5;
    /** No vowels, so that no code spells a word. */
    private static final String LETTERS = "BCDFGHJKLMNPQRSTVWXZ";

    private final BoundedStore<Device> byDeviceCode = new BoundedStore<>(BoundedStore.MAX_PENDING);
    private final BoundedStore<Device> byUserCode = new BoundedStore<>(BoundedStore.MAX_PENDING);
    private final IssuerConfig config;

    public DeviceCodeGrant(IssuerConfig config) {
        this.config = config;
    }

    /** What a device polls with, and what it shows to its user. */
    public record Codes(String deviceCode, String userCode) {}

    public Codes begin(AccessRequest access) {
        Device device = new Device(access, config.now() + LIFETIME.toSeconds());
        String deviceCode = RandomValues.token();
        String userCode = RandomValues.text(LETTERS, 8);
        byDeviceCode.put(deviceCode, device);
        byUserCode.put(userCode, device);
        return new Codes(deviceCode, userCode.substring(0, 4) + "-" + userCode.substring(4));
    }

    /** The device that shows this code, if it still waits for its user. */
    public @Nullable Device waitingFor(String typedCode) {
        Device device = byUserCode.get(typedCode.toUpperCase(Locale.ROOT).replaceAll("[^A-Z]", ""));
        return device != null && device.isWaiting(config.now()) ? device : null;
    }

    @Override
    public Grant redeem(TokenRequest request) {
        RegisteredClient client = request.client();
        Parameters parameters = request.parameters();
        Device device = byDeviceCode.get(parameters.required("device_code"));
        if (device == null || !device.access.client().id().equals(client.id())) {
            throw OAuthException.invalidGrant("The device code is unknown, or was issued to another client");
        }
        if (!request.http().servesTenant(device.access.tenant())) {
            throw OAuthException.invalidGrant("The device code was issued by another tenant");
        }
        return Grant.of(device.poll(config.now()));
    }

    /** One device's sign-in. */
    public static final class Device {
        private final AccessRequest access;
        private final long expiry;
        private int interval = INTERVAL_SECONDS;
        private long nextPoll = Long.MIN_VALUE;
        private boolean decided;
        private boolean collected;
        private @Nullable ClientSession session;

        Device(AccessRequest access, long expiry) {
            this.access = access;
            this.expiry = expiry;
        }

        public AccessRequest access() {
            return access;
        }

        synchronized boolean isWaiting(long now) {
            return !decided && now < expiry;
        }

        /** A null session is a refusal. Returns false if it is too late to decide. */
        public synchronized boolean decide(@Nullable ClientSession approved, long now) {
            if (!isWaiting(now)) {
                return false;
            }
            decided = true;
            session = approved;
            return true;
        }

        synchronized ClientSession poll(long now) {
            if (collected) {
                throw OAuthException.invalidGrant("The device code was already used");
            }
            if (now >= expiry) {
                throw new OAuthException(400, "expired_token", "The device code has expired");
            }
            if (!decided) {
                boolean early = now < nextPoll;
                interval += early ? INTERVAL_SECONDS : 0;
                nextPoll = now + interval;
                throw early
                        ? new OAuthException(400, "slow_down", "Wait " + interval + " seconds between requests")
                        : new OAuthException(400, "authorization_pending", "The user has not signed in yet");
            }
            if (session == null) {
                throw new OAuthException(400, "access_denied", "The user cancelled");
            }
            collected = true;
            return session;
        }
    }
}
