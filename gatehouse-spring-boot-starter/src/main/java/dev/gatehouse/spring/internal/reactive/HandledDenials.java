package dev.gatehouse.spring.internal.reactive;

import dev.gatehouse.spring.internal.access.Denials;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import org.springframework.http.HttpStatusCode;
import org.springframework.web.reactive.DispatchExceptionHandler;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/**
 * Keeps a catch-all {@code @ExceptionHandler} from turning a denial into a server error. The app's handlers run as
 * usual. If their answer is a 5xx, it is stopped before it is sent, and the denial goes on to the filter chain.
 */
final class HandledDenials {
    private static final String DENIAL = HandledDenials.class.getName();

    private HandledDenials() {}

    /** Notes a denial on its way to the app's exception handlers. */
    static Mono<HandlerResult> watch(Mono<HandlerResult> call, ServerWebExchange exchange) {
        return call.doOnError(thrown -> note(thrown, exchange)).doOnNext(result -> {
            DispatchExceptionHandler appsHandlers = result.getExceptionHandler();
            if (appsHandlers != null) {
                result.setExceptionHandler((failed, thrown) -> {
                    note(thrown, exchange);
                    return appsHandlers.handleError(failed, thrown);
                });
            }
        });
    }

    private static void note(Throwable thrown, ServerWebExchange exchange) {
        RuntimeException denial = Denials.ofAccessIn(thrown);
        if (denial != null && exchange.getAttribute(GateControl.SEEN_ATTRIBUTE) != null) {
            exchange.getAttributes().put(DENIAL, denial);
            exchange.getResponse().beforeCommit(() -> raiseIfServerError(exchange));
        }
    }

    /** The filter chain calls this too, because an answer with no body is committed only after the chain has ended. */
    static Mono<Void> raiseIfServerError(ServerWebExchange exchange) {
        if (exchange.getAttributes().remove(DENIAL) instanceof RuntimeException denial) {
            HttpStatusCode status = exchange.getResponse().getStatusCode();
            if (status != null && status.is5xxServerError()) {
                return Mono.error(denial);
            }
        }
        return Mono.empty();
    }
}
