package dev.gatehouse.issuer;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The device authorization grant (RFC 8628). */
final class DeviceFlow {
    static final String PAGE = "/device";
    static final Duration LIFETIME = Duration.ofMinutes(10);
    private static final int INTERVAL_SECONDS = 5;
    /** No vowels, so that no code spells a word. */
    private static final String LETTERS = "BCDFGHJKLMNPQRSTVWXZ";

    private final BoundedStore<Device> byDeviceCode = new BoundedStore<>(BoundedStore.MAX_PENDING);
    private final BoundedStore<Device> byUserCode = new BoundedStore<>(BoundedStore.MAX_PENDING);
    private final Settings settings;

    DeviceFlow(Settings settings) {
        this.settings = settings;
    }

    Reply begin(Request request) {
        Parameters parameters = request.formOrJson();
        Client client = ClientAuthentication.authenticate(request, parameters);
        client.require(GrantType.DEVICE_CODE);
        Device device =
                new Device(AccessRequest.of(request, client, parameters), settings.now() + LIFETIME.toSeconds());
        String deviceCode = Texts.random();
        String userCode = Texts.randomOf(LETTERS, 8);
        byDeviceCode.put(deviceCode, device);
        byUserCode.put(userCode, device);

        String shown = userCode.substring(0, 4) + "-" + userCode.substring(4);
        Map<String, Object> reply = new LinkedHashMap<>();
        reply.put("device_code", deviceCode);
        reply.put("user_code", shown);
        reply.put("verification_uri", request.base() + PAGE);
        reply.put("verification_uri_complete", request.base() + PAGE + "?user_code=" + shown);
        reply.put("expires_in", LIFETIME.toSeconds());
        reply.put("interval", INTERVAL_SECONDS);
        return Reply.json(reply).noting("Code for " + client.id());
    }

    /** Asks for the code that the device shows, and then who is signing in. */
    Reply page(Request request) {
        String typed = request.query().optional("user_code");
        if (typed == null) {
            return Pages.deviceCode(200, "", "");
        }
        Device device = byUserCode.get(typed.toUpperCase(Locale.ROOT).replaceAll("[^A-Z]", ""));
        if (device == null || !device.isWaiting(settings.now())) {
            return Pages.deviceCode(400, typed, "That code is unknown, used or expired.");
        }
        return request.realm().signIns.begin(request, device.access, "", user -> decide(request.realm(), device, user));
    }

    private Reply decide(Realm realm, Device device, @Nullable Caller user) {
        if (!device.decide(user == null ? null : Session.begin(realm, device.access, user, null), settings.now())) {
            return Pages.deviceCode(400, "", "That code is used or expired.");
        }
        return user == null
                ? Pages.message(200, "Cancelled", "The device was not signed in.")
                : Pages.message(200, "Signed in", "You can go back to your device.");
    }

    Grant redeem(Request request, Client client, Parameters parameters) {
        Device device = byDeviceCode.get(parameters.required("device_code"));
        if (device == null || !device.access.client().id().equals(client.id())) {
            throw Refusal.invalidGrant("The device code is unknown, or was issued to another client");
        }
        if (!request.servesTenant(device.access.tenant())) {
            throw Refusal.invalidGrant("The device code was issued by another tenant");
        }
        return Grant.of(device.poll(settings.now()));
    }

    private static final class Device {
        final AccessRequest access;
        private final long expiry;
        private int interval = INTERVAL_SECONDS;
        private long nextPoll = Long.MIN_VALUE;
        private boolean decided;
        private boolean collected;
        private @Nullable Session session;

        Device(AccessRequest access, long expiry) {
            this.access = access;
            this.expiry = expiry;
        }

        synchronized boolean isWaiting(long now) {
            return !decided && now < expiry;
        }

        /** A null session is a refusal. Returns false if it is too late to decide. */
        synchronized boolean decide(@Nullable Session approved, long now) {
            if (!isWaiting(now)) {
                return false;
            }
            decided = true;
            session = approved;
            return true;
        }

        synchronized Session poll(long now) {
            if (collected) {
                throw Refusal.invalidGrant("The device code was already used");
            }
            if (now >= expiry) {
                throw new Refusal(400, "expired_token", "The device code has expired");
            }
            if (!decided) {
                boolean early = now < nextPoll;
                interval += early ? INTERVAL_SECONDS : 0;
                nextPoll = now + interval;
                throw early
                        ? new Refusal(400, "slow_down", "Wait " + interval + " seconds between requests")
                        : new Refusal(400, "authorization_pending", "The user has not signed in yet");
            }
            if (session == null) {
                throw new Refusal(400, "access_denied", "The user cancelled");
            }
            collected = true;
            return session;
        }
    }
}
