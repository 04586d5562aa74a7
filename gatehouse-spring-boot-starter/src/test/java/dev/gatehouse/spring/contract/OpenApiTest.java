package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.internal.claims.ClaimPath;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** The document that springdoc serves says what the running app answers. */
class OpenApiTest {

    @RestController
    static class Orders {
        @GetMapping({"/catalog", "/prices", "/orders", "/closed"})
        String list() {
            return "list";
        }

        @GetMapping("/orders/{id}")
        String one(@PathVariable long id) {
            return "order " + id;
        }

        @PostMapping("/orders")
        String create() {
            return "created";
        }
    }

    private static Object at(Map<String, Object> document, String path) {
        return ClaimPath.parse(path).find(document).get(0);
    }

    @ParameterizedTest
    @EnumSource
    void eachOperationHasTheSecurityAndTheRefusalsOfItsRoute(Stack stack) {
        try (TestIssuer staff =
                        TestIssuer.builder().algorithm("ES256").audience("api").start();
                App app = new App(stack, Clock.systemUTC(), """
                        springdoc:
                          api-docs.enabled: true
                          group-configs: [{ group: orders, paths-to-match: /orders/** }]
                        gatehouse:
                          openapi.enabled: true
                          issuers:
                            staff: { issuer-uri: "%s", audiences: api }
                          routes:
                            - { match: [GET /v3/api-docs/**, GET /catalog], access: public }
                            - { match: GET /prices, access: optional }
                            - { match: POST /orders, scopes: [write, admin] }
                            - { match: 'GET /orders/{id:[0-9]+}', roles: support }
                            - { match: /closed, access: denied }
                        """.formatted(staff.issuerUri()), Orders.class)) {
            Map<String, Object> document = app.send("GET /v3/api-docs").json();

            assertThat(at(document, "components.securitySchemes.staff"))
                    .isEqualTo(Map.of(
                            "type",
                            "openIdConnect",
                            "openIdConnectUrl",
                            staff.issuerUri() + "/.well-known/openid-configuration"));
            Map<String, Object> anyToken = Map.of("staff", List.of());
            assertThat(at(document, "paths./catalog.get.security")).isEqualTo(List.of());
            assertThat(at(document, "paths./prices.get.security")).isEqualTo(List.of(Map.of(), anyToken));
            assertThat(at(document, "paths./orders.get.security")).isEqualTo(List.of(anyToken));
            assertThat(at(document, "paths./orders.post.security"))
                    .isEqualTo(List.of(Map.of("staff", List.of("write")), Map.of("staff", List.of("admin"))));
            assertThat(at(document, "paths./orders/{id}.get.responses.403.description"))
                    .isEqualTo("The caller needs ROLE_support.");
            assertThat(at(app.send("GET /v3/api-docs/orders").json(), "paths./orders.post"))
                    .isEqualTo(at(document, "paths./orders.post"));

            String plain = staff.issue(Caller.user("alice"));
            for (String operation : List.of(
                    "/catalog.get", "/prices.get", "/orders.get", "/orders.post", "/orders/{id}.get", "/closed.get")) {
                String request = (operation.endsWith("post") ? "POST " : "GET ")
                        + operation.replaceFirst("\\..*", "").replace("{id}", "7");
                Map<?, ?> responses = (Map<?, ?>) at(document, "paths." + operation + ".responses");
                assertThat(responses.containsKey("401"))
                        .as(request)
                        .isEqualTo(app.call(request, "bad").status() == 401);
                assertThat(responses.containsKey("403"))
                        .as(request)
                        .isEqualTo(app.call(request, plain).status() == 403);
            }
        }
    }
}
