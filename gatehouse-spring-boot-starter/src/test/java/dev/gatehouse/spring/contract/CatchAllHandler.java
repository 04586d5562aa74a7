package dev.gatehouse.spring.contract;

import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import reactor.core.publisher.Mono;

/** An app's handler for every exception of one controller. */
@RestControllerAdvice(assignableTypes = {CatchAllHandler.OnServlet.class, CatchAllHandler.OnWebFlux.class})
class CatchAllHandler {
    final AtomicInteger calls = new AtomicInteger();
    volatile String answer = "500";

    @ExceptionHandler(Exception.class)
    ResponseEntity<String> handle(Exception thrown) {
        calls.incrementAndGet();
        return switch (answer) {
            case "empty" -> ResponseEntity.internalServerError().build();
            case "rethrow" -> throw (RuntimeException) thrown;
            default -> ResponseEntity.status(Integer.parseInt(answer)).body("the app's own answer");
        };
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class OnServlet {
        @GetMapping("/posts/caught")
        @PreAuthorize("hasRole('editor')")
        String editors() {
            throw new IllegalStateException("broken on purpose");
        }
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class OnWebFlux {
        @GetMapping("/posts/caught")
        @PreAuthorize("hasRole('editor')")
        Mono<String> editors() {
            throw new IllegalStateException("broken on purpose");
        }
    }
}
