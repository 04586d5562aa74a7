package dev.gatehouse.issuer;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.gatehouse.issuer.TestIssuer.Endpoint;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the issuer and route of a request, and applies what all routes share: the Host check, CORS, faults and errors.
 *
 * <p>An issuer answers under its own path, and also under the path of its issuer URI, so that discovery from an
 * issuer URI such as {@code http://localhost:9000/realms/{tenant}} works.
 */
final class Router implements HttpHandler {
    private static final Pattern HOST = Pattern.compile("([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?");
    private static final Pattern LOOPBACK = Pattern.compile("(.+\\.)?localhost|127(\\.\\d{1,3}){3}|\\[::1]");
    private static final Pattern WEB_ADDRESS = Pattern.compile("(https?)://(([^/:]+|\\[.+])(?::\\d+)?)(/.*?)??/?");

    private final Map<String, Realm> realms;
    private final Executor workers;
    private final boolean loopbackOnly;

    Router(Map<String, Realm> realms, Executor workers, boolean loopbackOnly) {
        this.realms = realms;
        this.workers = workers;
        this.loopbackOnly = loopbackOnly;
    }

    @Override
    public void handle(HttpExchange exchange) {
        String host = Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Host"), "");
        if (!isOurs(host)) {
            String advice = "The Host header does not name this issuer. Call it by a loopback name or its issuer URI";
            new Refusal(403, "access_denied", advice).reply().send(exchange);
            return;
        }
        String path =
                canonical(Objects.requireNonNullElse(exchange.getRequestURI().getRawPath(), ""));
        for (Route route : Route.values()) {
            if (path.endsWith(route.path)) {
                Request request = locate(exchange, host, path.substring(0, path.length() - route.path.length()));
                if (request != null) {
                    dispatch(route, request);
                    return;
                }
            }
        }
        Request console = locate(exchange, host, path);
        if (console != null) {
            Reply.redirect(console.base() + "/").send(exchange);
        } else {
            String advice = "Nothing is here. " + Endpoint.DISCOVERY.path + " lists the endpoints";
            new Refusal(404, "not_found", advice).reply().send(exchange);
        }
    }

    /** A web page can point a name of its own at 127.0.0.1, and must not reach the issuer by it. */
    private boolean isOurs(String host) {
        Matcher parts = HOST.matcher(host);
        if (!parts.matches()) {
            return false;
        }
        String name = parts.group(1).toLowerCase(Locale.ROOT);
        return !loopbackOnly
                || LOOPBACK.matcher(name).matches()
                || realms.values().stream()
                        .anyMatch(realm -> hasHost(realm.issuerUri, name) || hasHost(realm.url, name));
    }

    private static boolean hasHost(String uri, String name) {
        Matcher address = WEB_ADDRESS.matcher(uri);
        return address.matches() && address.group(3).equalsIgnoreCase(name);
    }

    /** RFC 8414 puts the issuer's path after the well-known name. Every other route has it before. */
    private static String canonical(String path) {
        return path.startsWith(Route.OAUTH_DISCOVERY.path + "/")
                ? path.substring(Route.OAUTH_DISCOVERY.path.length()).replaceFirst("/$", "")
                        + Route.OAUTH_DISCOVERY.path
                : path;
    }

    private @Nullable Request locate(HttpExchange exchange, String host, String prefix) {
        Realm mounted = realms.get(prefix);
        if (mounted != null) {
            return new Request(exchange, mounted, origin(mounted, host), prefix, null);
        }
        for (Realm realm : realms.values()) {
            Matcher address = WEB_ADDRESS.matcher(realm.issuerUri);
            if (address.matches() && address.group(4) != null) {
                String pattern = Pattern.quote(address.group(4)).replace(Minter.TENANT, "\\E([\\w-][\\w.-]{0,99})\\Q");
                Matcher match = Pattern.compile(pattern).matcher(prefix);
                if (match.matches()) {
                    return new Request(
                            exchange,
                            realm,
                            origin(realm, host),
                            prefix,
                            match.groupCount() > 0 ? match.group(1) : null);
                }
            }
        }
        return null;
    }

    /** Behind a proxy that ends TLS, only the issuer URI shows that clients use https. */
    private static String origin(Realm realm, String host) {
        boolean secure = (realm.issuerUri + "/").startsWith("https://" + host + "/");
        return (secure ? "https://" : "http://") + host;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // it fails only when the server is closed, with the connection
    private void dispatch(Route route, Request request) {
        Endpoint endpoint = route.endpoint;
        if (endpoint == null) {
            answer(route, request).send(request.exchange());
            return;
        }
        if (route.audience == Route.Audience.CLIENT && request.method().equals("OPTIONS")) {
            preflight(route, request).send(request.exchange());
            return;
        }
        request.realm().traffic.arrived(endpoint);
        CompletableFuture<Boolean> turn = request.realm().outage.hold();
        if (turn == null) {
            serve(route, request, true);
        } else {
            turn.thenAcceptAsync(wanted -> serve(route, request, wanted), workers);
        }
    }

    private static void serve(Route route, Request request, boolean wanted) {
        Realm realm = request.realm();
        Reply reply = wanted ? realm.outage.reply() : Reply.NONE;
        if (reply == null) {
            reply = answer(route, request);
        }
        realm.traffic.answered(realm.settings.clock.instant(), request, reply);
        allowOrigin(route, request, reply).send(request.exchange());
    }

    private static Reply answer(Route route, Request request) {
        if (!route.allows(request.method())) {
            return route.refuse(new Refusal(405, "invalid_request", "The method must be " + route.methods))
                    .with("Allow", route.methods);
        }
        try {
            return route.handle(request);
        } catch (Refusal refusal) {
            return route.refuse(refusal);
        } catch (IllegalArgumentException badInput) {
            return route.refuse(Refusal.invalidRequest(String.valueOf(badInput.getMessage())));
        } catch (Ledger.FullException full) {
            return route.refuse(new Refusal(503, "temporarily_unavailable", String.valueOf(full.getMessage())));
        } catch (RuntimeException e) {
            System.getLogger(TestIssuer.class.getName()).log(System.Logger.Level.ERROR, "Failed at " + route.path, e);
            return route.refuse(new Refusal(500, "server_error", "The issuer failed. Its log has the cause"));
        }
    }

    private static Reply preflight(Route route, Request request) {
        String asked = Objects.requireNonNullElse(request.header("Access-Control-Request-Headers"), "");
        Reply reply = Reply.empty(204)
                .with("Access-Control-Allow-Methods", route.methods)
                .with("Access-Control-Allow-Headers", asked.replaceAll("[^\\w, -]", ""))
                .with("Access-Control-Max-Age", "600");
        return allowOrigin(route, request, reply);
    }

    private static Reply allowOrigin(Route route, Request request, Reply reply) {
        String origin = request.header("Origin");
        if (origin == null || route.audience != Route.Audience.CLIENT) {
            return reply;
        }
        return reply.with("Access-Control-Allow-Origin", origin)
                .with("Access-Control-Expose-Headers", "WWW-Authenticate")
                .with("Vary", "Origin");
    }
}
