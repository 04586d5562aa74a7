package dev.gatehouse.spring;

import static dev.gatehouse.spring.Runners.mistakeOf;
import static dev.gatehouse.spring.Runners.plain;
import static dev.gatehouse.spring.Runners.yaml;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.security.oauth2.jwt.JwtDecoder;

class IssuerAddressTest {

    @Test
    void keysAreFetchedWithTheTokenInAFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("token"), "pod-token\n");
        HttpServer cluster = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        try (TestIssuer issuer = TestIssuer.builder()
                .issuerUri("cluster")
                .algorithm("ES256")
                .audience("api")
                .start()) {
            cluster.createContext("/", exchange -> {
                try (exchange;
                        InputStream keys = issuer.jwkSetUri().toURL().openStream()) {
                    boolean known = "Bearer pod-token"
                            .equals(exchange.getRequestHeaders().getFirst("Authorization"));
                    exchange.sendResponseHeaders(known ? 200 : 401, 0);
                    keys.transferTo(exchange.getResponseBody());
                }
            });
            cluster.start();
            plain().withPropertyValues(
                            "gatehouse.issuers.cluster.issuer-uri=cluster",
                            "gatehouse.issuers.cluster.audiences=api",
                            "gatehouse.issuers.cluster.jwk-set-uri=http://127.0.0.1:"
                                    + cluster.getAddress().getPort(),
                            "gatehouse.issuers.cluster.bearer-token-location=" + file)
                    .run(context -> assertThat(context.getBean(JwtDecoder.class)
                                    .decode(issuer.issue(Caller.user("pod")))
                                    .getSubject())
                            .isEqualTo("pod"));
        } finally {
            cluster.stop(0);
        }
    }

    @Test
    void aHostWithAnUnderscoreStopsStartUpAndSaysWhatToDo() {
        plain().withInitializer(yaml("""
                        gatehouse.issuers.staff:
                          issuer-uri: https://login.example.com
                          jwk-set-uri: http://auth_server:8080/keys
                          allow-plain-http: true
                          audiences: api
                        """))
                .run(context -> assertThat(mistakeOf(context.getStartupFailure()))
                        .contains("staff.jwk-set-uri", "underscore", "network alias"));
    }
}
