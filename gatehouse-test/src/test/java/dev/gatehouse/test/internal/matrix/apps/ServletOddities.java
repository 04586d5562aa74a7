package dev.gatehouse.test.internal.matrix.apps;

import static org.springframework.web.servlet.function.RequestPredicates.method;
import static org.springframework.web.servlet.function.RequestPredicates.param;
import static org.springframework.web.servlet.function.RequestPredicates.path;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.http.HttpMethod;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

@RestController
@Import(Oddities.class)
class ServletOddities {

    @Service
    static class Vault {
        @PreAuthorize("hasAuthority('SCOPE_admin')")
        public String open() {
            return "gold";
        }
    }

    @PostMapping("/odd/upload")
    ResponseEntity<Void> upload(@RequestPart MultipartFile file) throws IOException {
        String seen = file.getOriginalFilename() + new String(file.getBytes(), StandardCharsets.UTF_8);
        return ResponseEntity.status(seen.equals("a.txthello") ? 200 : 422).build();
    }

    @Bean
    RouterFunction<ServerResponse> routes(Vault vault) {
        HandlerFunction<ServerResponse> ok = request -> ServerResponse.ok().build();
        return RouterFunctions.route()
                .path(
                        "/odd/routed",
                        nested -> nested.GET(
                                        "/vault/{id}",
                                        request -> ServerResponse.ok().body(vault.open()))
                                .route(
                                        path("/either")
                                                .and(method(HttpMethod.PUT).or(method(HttpMethod.POST))),
                                        ok)
                                .GET("/search", param("q", "all"), ok)
                                .GET(ok)
                                .filter((request, next) -> next.handle(request)))
                .route(request -> request.path().equals("/secret"), ok)
                .add(request -> Optional.empty())
                .build();
    }
}
