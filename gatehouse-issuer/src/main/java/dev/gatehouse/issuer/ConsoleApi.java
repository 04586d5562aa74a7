package dev.gatehouse.issuer;

import dev.gatehouse.issuer.internal.CallerParts;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the console's script and the {@code token} command call. */
final class ConsoleApi {
    private ConsoleApi() {}

    static Reply state(Request request) {
        Realm realm = request.realm();
        Fault fault = realm.outage.fault();
        Map<String, @Nullable Object> state = new LinkedHashMap<>();
        state.put("issuer", realm.issuerUri);
        state.put("provider", realm.settings.provider.id());
        state.put("algorithm", realm.settings.algorithm);
        state.put("audience", realm.settings.audience);
        state.put("callers", List.copyOf(realm.settings.callers.keySet()));
        state.put("keys", realm.keys.published().stream().map(SigningKey::id).toList());
        state.put("fault", fault == null ? "" : name(fault));
        state.put("faults", names(Fault.values()));
        state.put("flaws", names(Flaw.values()));
        state.put("requests", realm.traffic.newestFirst());
        state.put("path", realm.path);
        state.put(
                "paths",
                realm.neighbours.stream().map(other -> other.path).sorted().toList());
        return Reply.json(state);
    }

    static Reply mint(Request request) {
        Parameters form = command(request);
        Realm realm = request.realm();
        CallerParts caller = CallerParts.of(withTokenOptions(request, form, who(realm, form)));
        Minter.Minted minted = realm.minter.mint(caller);
        return Reply.json(Map.of("token", minted.token(), "claims", minted.claims()));
    }

    static Reply keys(Request request) {
        KeyRing keys = request.realm().keys;
        String action = command(request).required("action");
        if (keys.published().isEmpty()) {
            throw Refusal.invalidRequest("This issuer signs with a shared secret, which cannot be rotated");
        }
        try {
            switch (action) {
                case "rotate" -> keys.rotate();
                case "withdraw" -> keys.withdrawOld();
                default -> throw Refusal.invalidRequest("The action must be rotate or withdraw");
            }
        } catch (IllegalArgumentException | UncheckedIOException keyFileFault) {
            throw new Refusal(500, "server_error", String.valueOf(keyFileFault.getMessage()));
        }
        return state(request);
    }

    static Reply outage(Request request) {
        String fault = command(request).optional("fault");
        if (fault == null) {
            request.realm().outage.end();
        } else {
            request.realm().outage.begin(constant(Fault.values(), "fault", fault));
        }
        return state(request);
    }

    /** Another site's page cannot send JSON without a preflight, which these routes never grant. */
    private static Parameters command(Request request) {
        if (request.isCrossOrigin()) {
            throw new Refusal(403, "access_denied", "Only the console's own page may call this");
        }
        return Parameters.ofJson(request.json());
    }

    private static Caller who(Realm realm, Parameters form) {
        String subject = form.optional("subject");
        String client = form.optional("client");
        if (subject != null) {
            Caller user = realm.settings.user(subject);
            return client == null ? user : user.clientId(client);
        }
        if (client == null) {
            throw Refusal.invalidRequest("Give a subject, a client or both");
        }
        return realm.settings
                .clients
                .getOrDefault(client, Client.unlisted(client, null))
                .asCaller();
    }

    private static Caller withTokenOptions(Request request, Parameters form, Caller who) {
        Caller caller = who.claims(Json.typed(Objects.requireNonNullElse(form.optional("claims"), "")));
        if (!form.all("scopes").isEmpty()) {
            caller = caller.scopes(Texts.array(form.all("scopes")));
        }
        if (!form.all("roles").isEmpty()) {
            caller = caller.roles(Texts.array(form.all("roles")));
        }
        if (!form.all("audience").isEmpty()) {
            caller = caller.audience(Texts.array(form.all("audience")));
        }
        String tenant = form.optional("tenant") != null ? form.optional("tenant") : request.tenant();
        if (tenant != null) {
            caller = caller.tenant(tenant);
        }
        String lifetime = form.optional("lifetime");
        if (lifetime != null) {
            if (!lifetime.matches("-?\\d{1,10}")) {
                throw Refusal.invalidRequest("The lifetime must be a whole number of seconds, of at most ten digits");
            }
            caller = caller.lifetime(Duration.ofSeconds(Long.parseLong(lifetime)));
        }
        String flaw = form.optional("flaw");
        if (flaw != null) {
            caller = caller.flaw(constant(Flaw.values(), "flaw", flaw));
        }
        return Boolean.parseBoolean(form.optional("opaque")) ? caller.opaque() : caller;
    }

    private static <E extends Enum<E>> E constant(E[] values, String what, String name) {
        int index = names(values).indexOf(name.toLowerCase(Locale.ROOT).replace('_', '-'));
        if (index < 0) {
            throw Refusal.invalidRequest("The " + what + " must be one of " + String.join(", ", names(values)));
        }
        return values[index];
    }

    private static List<String> names(Enum<?>[] values) {
        return Arrays.stream(values).map(ConsoleApi::name).toList();
    }

    private static String name(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
