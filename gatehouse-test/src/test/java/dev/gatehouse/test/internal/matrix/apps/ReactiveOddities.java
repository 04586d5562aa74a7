package dev.gatehouse.test.internal.matrix.apps;

import static org.springframework.web.reactive.function.server.RequestPredicates.method;
import static org.springframework.web.reactive.function.server.RequestPredicates.path;
import static org.springframework.web.reactive.function.server.RequestPredicates.queryParam;

import java.nio.charset.StandardCharsets;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.http.HttpMethod;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.multipart.FilePart;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.server.HandlerFunction;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

@RestController
@Import(Oddities.class)
class ReactiveOddities {

    @Service
    static class Vault {
        @PreAuthorize("hasAuthority('SCOPE_admin')")
        public Mono<String> open() {
            return Mono.just("gold");
        }
    }

    @PostMapping("/odd/upload")
    Mono<ResponseEntity<Void>> upload(@RequestPart FilePart file) {
        return file.content()
                .reduce(file.filename(), (seen, buffer) -> seen + buffer.toString(StandardCharsets.UTF_8))
                .map(seen -> ResponseEntity.status(seen.equals("a.txthello") ? 200 : 422)
                        .build());
    }

    @Bean
    RouterFunction<ServerResponse> routes(Vault vault) {
        HandlerFunction<ServerResponse> ok = request -> ServerResponse.ok().build();
        return RouterFunctions.route()
                .path(
                        "/odd/routed",
                        nested -> nested.GET(
                                        "/vault/{id}",
                                        request -> ServerResponse.ok().body(vault.open(), String.class))
                                .route(
                                        path("/either")
                                                .and(method(HttpMethod.PUT).or(method(HttpMethod.POST))),
                                        ok)
                                .GET("/search", queryParam("q", "all"), ok)
                                .GET(ok)
                                .filter((request, next) -> next.handle(request)))
                .route(request -> request.path().equals("/secret"), ok)
                .add(request -> Mono.empty())
                .build();
    }
}
