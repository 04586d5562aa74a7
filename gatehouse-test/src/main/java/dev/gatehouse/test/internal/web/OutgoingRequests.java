package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.run.RunningTest;
import java.net.URI;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;

/** Decides, for every kind of test client, whether a request gets the test's token. */
record OutgoingRequests(Environment environment) {
    private static final Set<String> LOOPBACK = Set.of("localhost", "127.0.0.1", "[::1]");

    void prepare(RunningTest test, HttpHeaders headers, HttpMethod method, URI uri) {
        if (test.identity() == null || headers.getFirst(HttpHeaders.AUTHORIZATION) != null || !isForApp(uri)) {
            return;
        }
        IssuedToken credential = test.credential();
        if (credential != null) {
            credential.addTo(headers, method, uri);
        } else if (port("server") != null) {
            test.note("The test's caller has no token, and only a token reaches a real port. Use @WithJwt, or a mock"
                    + " web environment.");
        }
    }

    private boolean isForApp(URI uri) {
        Integer port = port("server");
        if (uri.getHost() == null) {
            return port == null && uri.getAuthority() == null;
        }
        // A mock server answers to any address, but the client may have been pointed at a real one since.
        return LOOPBACK.contains(uri.getHost())
                && (port == null
                        ? uri.getPort() == -1
                        : port == uri.getPort() || Objects.equals(port("management"), uri.getPort()));
    }

    private @Nullable Integer port(String server) {
        return environment.getProperty("local." + server + ".port", Integer.class);
    }
}
