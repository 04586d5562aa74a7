package dev.gatehouse.issuer;

import dev.gatehouse.issuer.TestIssuer.Endpoint;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A path under an issuer's address.
 *
 * @param endpoint null for the issuer's own pages, which are not counted, suffer no faults and allow no other origin
 */
record Route(String path, List<String> methods, @Nullable Endpoint endpoint, Function<Request, Reply> handler) {
    static final String OAUTH_DISCOVERY = "/.well-known/oauth-authorization-server";

    private static final List<String> GET = List.of("GET", "HEAD");
    private static final List<String> POST = List.of("POST");

    static final List<Route> ALL = List.of(
            protocol(Endpoint.DISCOVERY, GET, Metadata::discovery),
            new Route(OAUTH_DISCOVERY, GET, Endpoint.DISCOVERY, Metadata::discovery),
            protocol(Endpoint.JWKS, GET, Metadata::keySet),
            protocol(Endpoint.TOKEN, POST, TokenEndpoint::answer),
            protocol(Endpoint.INTROSPECTION, POST, TokenStatus::introspect));

    private static Route protocol(Endpoint endpoint, List<String> methods, Function<Request, Reply> handler) {
        return new Route(endpoint.path, methods, endpoint, handler);
    }
}
