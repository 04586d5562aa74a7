package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.config.GrantType;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.grant.AccessRequest;
import dev.gatehouse.issuer.internal.grant.ClientAuthenticator;
import dev.gatehouse.issuer.internal.grant.DeviceCodeGrant;
import dev.gatehouse.issuer.internal.http.EndpointPaths;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.Parameters;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The start of the device flow, and the page where its user signs in. */
public final class DeviceHandler {
    private final IssuerConfig config;
    private final ClientAuthenticator clients;
    private final DeviceCodeGrant devices;
    private final SignInHandler signIns;

    public DeviceHandler(
            IssuerConfig config, ClientAuthenticator clients, DeviceCodeGrant devices, SignInHandler signIns) {
        this.config = config;
        this.clients = clients;
        this.devices = devices;
        this.signIns = signIns;
    }

    public EndpointResponse begin(EndpointRequest request) {
        Parameters parameters = request.formOrJson();
        RegisteredClient client = clients.authenticate(request, parameters);
        client.require(GrantType.DEVICE_CODE);
        DeviceCodeGrant.Codes codes = devices.begin(AccessRequest.of(config.provider(), request, client, parameters));
        String page = request.base() + EndpointPaths.DEVICE_PAGE;
        Map<String, Object> reply = new LinkedHashMap<>();
        reply.put("device_code", codes.deviceCode());
        reply.put("user_code", codes.userCode());
        reply.put("verification_uri", page);
        reply.put("verification_uri_complete", page + "?user_code=" + codes.userCode());
        reply.put("expires_in", DeviceCodeGrant.LIFETIME.toSeconds());
        reply.put("interval", DeviceCodeGrant.INTERVAL_SECONDS);
        return EndpointResponse.json(reply).noting("Code for " + client.id());
    }

    /** Asks for the code that the device shows, and then who is signing in. */
    public EndpointResponse page(EndpointRequest request) {
        String typed = request.query().optional("user_code");
        if (typed == null) {
            return Pages.deviceCode(200, "", "");
        }
        DeviceCodeGrant.Device device = devices.waitingFor(typed);
        if (device == null) {
            return Pages.deviceCode(400, typed, "That code is unknown, used or expired.");
        }
        return signIns.begin(device.access(), "", user -> decide(device, user));
    }

    private EndpointResponse decide(DeviceCodeGrant.Device device, @Nullable Caller user) {
        long now = config.now();
        if (!device.decide(user == null ? null : device.access().beginSession(user, now), now)) {
            return Pages.deviceCode(400, "", "That code is used or expired.");
        }
        return user == null
                ? Pages.message(200, "Cancelled", "The device was not signed in.")
                : Pages.message(200, "Signed in", "You can go back to your device.");
    }
}
