package dev.gatehouse.interop.keycloak;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.http.ResponseEntity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A running app with the starter and without the test kit, so that it really asks Keycloak. */
final class Api implements AutoCloseable {
    /** The {@code Authentication} that the handler was given. */
    record Identity(String type, String name, Set<String> authorities) {}

    @EnableAutoConfiguration
    @RestController
    static class App {
        @GetMapping("/whoami")
        Identity whoAmI(Authentication caller) {
            return new Identity(
                    caller.getClass().getSimpleName(),
                    caller.getName(),
                    AuthorityUtils.authorityListToSet(caller.getAuthorities()));
        }
    }

    private final ConfigurableApplicationContext context;

    Api(String... properties) {
        Stream<String> common = Stream.of("server.address=127.0.0.1", "server.port=0", "server.shutdown=immediate");
        String[] arguments = Stream.concat(common, Stream.of(properties))
                .map(property -> "--" + property)
                .toArray(String[]::new);
        context = SpringApplication.run(App.class, arguments);
    }

    String url() {
        return "http://127.0.0.1:" + context.getEnvironment().getRequiredProperty("local.server.port");
    }

    Identity identify(String token) {
        ResponseEntity<JsonNode> answer = whoAmI(token);
        assertThat(answer.getStatusCode().value()).as("%s", answer.getBody()).isEqualTo(200);
        return JsonMapper.shared().treeToValue(answer.getBody(), Identity.class);
    }

    /** Returns "200", or a refusal's status and code, such as "401 token_expired". */
    String answer(String token) {
        ResponseEntity<JsonNode> answer = whoAmI(token);
        return (answer.getStatusCode().value() + " "
                        + answer.getBody().path("code").asString(""))
                .strip();
    }

    private ResponseEntity<JsonNode> whoAmI(String token) {
        return Http.CLIENT
                .get()
                .uri(url() + "/whoami")
                .headers(headers -> headers.setBearerAuth(token))
                .retrieve()
                .onStatus(status -> true, (request, response) -> {})
                .toEntity(JsonNode.class);
    }

    @Override
    public void close() {
        context.close();
    }
}
