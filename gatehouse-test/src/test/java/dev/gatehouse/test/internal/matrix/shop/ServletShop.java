package dev.gatehouse.test.internal.matrix.shop;

import jakarta.validation.Valid;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/** The shop on Spring MVC. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@Import({Shop.class, Orders.class, Catalog.class})
public class ServletShop {

    @RestController
    static class Uploads {
        @PostMapping("/inputs/upload")
        void upload(@RequestPart MultipartFile file, @Valid @RequestPart Catalog.Box box) {
            Shop.check(!file.isEmpty(), HttpStatus.BAD_REQUEST);
        }
    }

    @Bean
    RouterFunction<ServerResponse> routed() {
        return RouterFunctions.route()
                .POST(
                        "/inputs/routed",
                        request -> ServerResponse.status(
                                        request.body(Catalog.Box.class).widthInCm() >= 5 ? 200 : 400)
                                .build())
                .build();
    }
}
