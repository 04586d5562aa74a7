package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Fault;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.IssuerUri;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.FaultInjector;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.http.RequestLog;
import dev.gatehouse.issuer.internal.key.KeyRing;
import dev.gatehouse.issuer.internal.key.SigningKey;
import dev.gatehouse.issuer.internal.token.IssuerDirectory;
import dev.gatehouse.issuer.internal.token.TokenFactory;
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
public final class ConsoleHandler {
    private final String path;
    private final IssuerConfig config;
    private final IssuerUri issuerUri;
    private final KeyRing keys;
    private final TokenFactory tokenFactory;
    private final FaultInjector faults;
    private final RequestLog requestLog;
    private final IssuerDirectory issuers;

    public ConsoleHandler(
            String path,
            IssuerConfig config,
            IssuerUri issuerUri,
            KeyRing keys,
            TokenFactory tokenFactory,
            FaultInjector faults,
            RequestLog requestLog,
            IssuerDirectory issuers) {
        this.path = path;
        this.config = config;
        this.issuerUri = issuerUri;
        this.keys = keys;
        this.tokenFactory = tokenFactory;
        this.faults = faults;
        this.requestLog = requestLog;
        this.issuers = issuers;
    }

    public EndpointResponse state() {
        Fault fault = faults.fault();
        Map<String, @Nullable Object> state = new LinkedHashMap<>();
        state.put("issuer", issuerUri.template());
        state.put("provider", config.provider().id());
        state.put("algorithm", config.algorithm());
        state.put("audience", config.audience());
        state.put("callers", List.copyOf(config.offeredUsers().keySet()));
        state.put("keys", keys.published().stream().map(SigningKey::id).toList());
        state.put("fault", fault == null ? "" : name(fault));
        state.put("faults", names(Fault.values()));
        state.put("flaws", names(Flaw.values()));
        state.put("requests", requestLog.newestFirst());
        state.put("path", path);
        state.put("paths", issuers.paths());
        return EndpointResponse.json(state);
    }

    public EndpointResponse mint(EndpointRequest request) {
        Parameters form = command(request);
        CallerParts caller = CallerParts.of(withTokenOptions(request, form, who(form)));
        TokenFactory.MintedToken minted = tokenFactory.issue(caller);
        return EndpointResponse.json(Map.of("token", minted.token(), "claims", minted.claims()));
    }

    public EndpointResponse keys(EndpointRequest request) {

        String action = command(request).required("action");
        if (keys.published().isEmpty()) {
            throw OAuthException.invalidRequest("This issuer signs with a shared secret, which cannot be rotated");
        }
        try {
            switch (action) {
                case "rotate" -> keys.rotate();
                case "withdraw" -> keys.withdrawOld();
                default -> throw OAuthException.invalidRequest("The action must be rotate or withdraw");
            }
        } catch (IllegalArgumentException | UncheckedIOException keyFileFault) {
            throw new OAuthException(500, "server_error", String.valueOf(keyFileFault.getMessage()));
        }
        return state();
    }

    public EndpointResponse outage(EndpointRequest request) {
        String fault = command(request).optional("fault");
        if (fault == null) {
            faults.end();
        } else {
            faults.begin(constant(Fault.values(), "fault", fault));
        }
        return state();
    }

    /** Another site's page cannot send JSON without a preflight, which these routes never grant. */
    private static Parameters command(EndpointRequest request) {
        if (request.isCrossOrigin()) {
            throw new OAuthException(403, "access_denied", "Only the console's own page may call this");
        }
        return Parameters.ofJson(request.json());
    }

    private Caller who(Parameters form) {
        String subject = form.optional("subject");
        String client = form.optional("client");
        if (subject != null) {
            Caller user = config.user(subject);
            return client == null ? user : user.clientId(client);
        }
        if (client == null) {
            throw OAuthException.invalidRequest("Give a subject, a client or both");
        }
        return config.clients()
                .getOrDefault(client, RegisteredClient.unlisted(client, null))
                .asCaller();
    }

    private static Caller withTokenOptions(EndpointRequest request, Parameters form, Caller who) {
        Caller caller = who.claims(JsonValues.typed(Objects.requireNonNullElse(form.optional("claims"), "")));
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
                throw OAuthException.invalidRequest(
                        "The lifetime must be a whole number of seconds, of at most ten digits");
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
            throw OAuthException.invalidRequest("The " + what + " must be one of " + String.join(", ", names(values)));
        }
        return values[index];
    }

    private static List<String> names(Enum<?>[] values) {
        return Arrays.stream(values).map(ConsoleHandler::name).toList();
    }

    private static String name(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
