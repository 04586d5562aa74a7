package dev.gatehouse.test.internal.matrix.shop;

import jakarta.validation.Valid;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.http.codec.multipart.FilePart;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/** The shop on WebFlux. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@Import({Shop.class, Orders.class, Catalog.class})
public class ReactiveShop {

    @RestController
    static class Uploads {
        @PostMapping("/inputs/upload")
        Mono<Void> upload(@RequestPart Mono<FilePart> file, @Valid @RequestPart Catalog.Box box) {
            return file.single().then();
        }
    }

    @Bean
    RouterFunction<ServerResponse> routed() {
        return RouterFunctions.route()
                .POST(
                        "/inputs/routed",
                        request -> request.bodyToMono(Catalog.Box.class)
                                .flatMap(box -> ServerResponse.status(box.widthInCm() >= 5 ? 200 : 400)
                                        .build()))
                .build();
    }
}
