package dev.gatehouse.issuer.internal.server;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpsExchange;
import dev.gatehouse.issuer.internal.InvalidValueException;
import dev.gatehouse.issuer.internal.config.IssuerUri;
import dev.gatehouse.issuer.internal.http.EndpointPaths;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.token.TokenStore;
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
public final class IssuerRouter implements HttpHandler {
    private static final Pattern HOST = Pattern.compile("([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?");
    private static final Pattern LOOPBACK = Pattern.compile("(.+\\.)?localhost|127(\\.\\d{1,3}){3}|\\[::1]");
    private static final Pattern WEB_ADDRESS = Pattern.compile("(https?)://(([^/:]+|\\[.+])(?::\\d+)?)(/.*?)??/?");

    private final Map<String, HostedIssuer> issuers;
    private final Executor workers;
    private final boolean loopbackOnly;

    public IssuerRouter(Map<String, HostedIssuer> issuers, Executor workers, boolean loopbackOnly) {
        this.issuers = issuers;
        this.workers = workers;
        this.loopbackOnly = loopbackOnly;
    }

    @Override
    public void handle(HttpExchange exchange) {
        String host = Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Host"), "");
        if (!isOurs(host)) {
            String advice = "The Host header does not name this issuer. Call it by a loopback name or its issuer URI";
            new OAuthException(403, "access_denied", advice).reply().send(exchange);
            return;
        }
        String path =
                canonical(Objects.requireNonNullElse(exchange.getRequestURI().getRawPath(), ""));
        for (Map.Entry<String, IssuerRoute> route : IssuerRoute.BY_PATH.entrySet()) {
            if (path.endsWith(route.getKey())) {
                Target target = locate(
                        exchange,
                        host,
                        path.substring(0, path.length() - route.getKey().length()));
                if (target != null) {
                    dispatch(route.getValue(), target.issuer, target.request);
                    return;
                }
            }
        }
        Target console = locate(exchange, host, path);
        if (console != null) {
            EndpointResponse.redirect(console.request.base() + "/").send(exchange);
        } else {
            String advice = "Nothing is here. " + EndpointPaths.DISCOVERY + " lists the endpoints";
            new OAuthException(404, "not_found", advice).reply().send(exchange);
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
                || issuers.values().stream()
                        .anyMatch(issuer -> hasHost(issuer.issuerUri.template(), name) || hasHost(issuer.url, name));
    }

    private static boolean hasHost(String uri, String name) {
        Matcher address = WEB_ADDRESS.matcher(uri);
        return address.matches() && address.group(3).equalsIgnoreCase(name);
    }

    /** RFC 8414 puts the issuer's path after the well-known name. Every other route has it before. */
    private static String canonical(String path) {
        return path.startsWith(IssuerRoute.OAUTH_DISCOVERY + "/")
                ? path.substring(IssuerRoute.OAUTH_DISCOVERY.length()).replaceFirst("/$", "")
                        + IssuerRoute.OAUTH_DISCOVERY
                : path;
    }

    private record Target(HostedIssuer issuer, EndpointRequest request) {}

    private @Nullable Target locate(HttpExchange exchange, String host, String prefix) {
        HostedIssuer mounted = issuers.get(prefix);
        if (mounted != null) {
            return new Target(mounted, new EndpointRequest(exchange, origin(exchange, mounted, host), prefix, null));
        }
        for (HostedIssuer issuer : issuers.values()) {
            Matcher address = WEB_ADDRESS.matcher(issuer.issuerUri.template());
            if (address.matches() && address.group(4) != null) {
                String pattern =
                        Pattern.quote(address.group(4)).replace(IssuerUri.TENANT, "\\E([\\w-][\\w.-]{0,99})\\Q");
                Matcher match = Pattern.compile(pattern).matcher(prefix);
                if (match.matches()) {
                    EndpointRequest.PathTenant tenant = match.groupCount() > 0 ? tenant(issuer, match.group(1)) : null;
                    return new Target(
                            issuer, new EndpointRequest(exchange, origin(exchange, issuer, host), prefix, tenant));
                }
            }
        }
        for (HostedIssuer issuer : issuers.values()) {
            if (issuer.alsoAnswersAt(prefix)) {
                return new Target(issuer, new EndpointRequest(exchange, origin(exchange, issuer, host), prefix, null));
            }
        }
        return null;
    }

    private static EndpointRequest.PathTenant tenant(HostedIssuer issuer, String name) {
        return new EndpointRequest.PathTenant(
                name, issuer.issuerUri.forTenant(name), name.equals(issuer.config.tenant()));
    }

    /** Behind a proxy that ends TLS, only the issuer URI shows that clients use https. */
    private static String origin(HttpExchange exchange, HostedIssuer issuer, String host) {
        boolean secure = exchange instanceof HttpsExchange
                || (issuer.issuerUri.template() + "/").startsWith("https://" + host + "/");
        return (secure ? "https://" : "http://") + host;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // it fails only when the server is closed, with the connection
    private void dispatch(IssuerRoute route, HostedIssuer issuer, EndpointRequest request) {
        if (route.audience == IssuerRoute.Audience.OWN_PAGE) {
            answer(route, issuer, request).send(request.exchange());
            return;
        }
        if (route.audience == IssuerRoute.Audience.CLIENT && request.method().equals("OPTIONS")) {
            preflight(route, request).send(request.exchange());
            return;
        }
        issuer.requestLog.arrived(route.countedAs());
        CompletableFuture<Boolean> turn = issuer.faults.hold();
        if (turn == null) {
            serve(route, issuer, request, true);
        } else {
            turn.thenAcceptAsync(wanted -> serve(route, issuer, request, wanted), workers);
        }
    }

    private static void serve(IssuerRoute route, HostedIssuer issuer, EndpointRequest request, boolean wanted) {
        EndpointResponse reply = wanted ? issuer.faults.reply() : EndpointResponse.NONE;
        if (reply == null) {
            reply = answer(route, issuer, request);
        }
        issuer.requestLog.answered(issuer.config.clock().instant(), request, reply);
        allowOrigin(route, request, reply).send(request.exchange());
    }

    private static EndpointResponse answer(IssuerRoute route, HostedIssuer issuer, EndpointRequest request) {
        if (!route.allows(request.method())) {
            return route.refuse(new OAuthException(405, "invalid_request", "The method must be " + route.methods))
                    .with("Allow", route.methods);
        }
        try {
            return issuer.handle(route, request);
        } catch (OAuthException refusal) {
            return route.refuse(refusal);
        } catch (InvalidValueException badInput) {
            return route.refuse(OAuthException.invalidRequest(String.valueOf(badInput.getMessage())));
        } catch (TokenStore.FullException full) {
            return route.refuse(new OAuthException(503, "temporarily_unavailable", String.valueOf(full.getMessage())));
        } catch (RuntimeException e) {
            System.getLogger("dev.gatehouse.issuer.TestIssuer")
                    .log(System.Logger.Level.ERROR, "Failed at " + route.path, e);
            return route.refuse(new OAuthException(500, "server_error", "The issuer failed. Its log has the cause"));
        }
    }

    private static EndpointResponse preflight(IssuerRoute route, EndpointRequest request) {
        String asked = Objects.requireNonNullElse(request.header("Access-Control-Request-Headers"), "");
        EndpointResponse reply = EndpointResponse.empty(204)
                .with("Access-Control-Allow-Methods", route.methods)
                .with("Access-Control-Allow-Headers", asked.replaceAll("[^\\w, -]", ""))
                .with("Access-Control-Max-Age", "600");
        return allowOrigin(route, request, reply);
    }

    /** Keycloak's SDK sends credentials. Allowing them gives nothing away, since these routes read no cookie. */
    private static EndpointResponse allowOrigin(IssuerRoute route, EndpointRequest request, EndpointResponse reply) {
        String origin = request.header("Origin");
        if (origin == null || route.audience != IssuerRoute.Audience.CLIENT) {
            return reply;
        }
        return reply.with("Access-Control-Allow-Origin", origin)
                .with("Access-Control-Allow-Credentials", "true")
                .with("Access-Control-Expose-Headers", "WWW-Authenticate")
                .with("Vary", "Origin");
    }
}
