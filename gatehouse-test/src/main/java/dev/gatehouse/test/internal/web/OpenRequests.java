package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.run.Coroutines;
import dev.gatehouse.test.internal.run.ReactorHooks;
import dev.gatehouse.test.internal.support.KitBeans;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import reactor.core.publisher.Mono;

/** Keeps the test's caller from the coroutines of a WebFlux request, which only its token may authenticate. */
final class OpenRequests implements HttpHandlerDecoratorFactory {

    static void register(BeanDefinitionRegistry registry) {
        KitBeans.register(registry, OpenRequests.class, OpenRequests::new);
    }

    @Override
    public HttpHandler apply(HttpHandler app) {
        return (request, response) -> {
            Runnable close = Coroutines.requestOpened();
            // The test goes on as soon as it has the response, which may be before the handler has ended.
            response.beforeCommit(() -> Mono.fromRunnable(close));
            return app.handle(request, response)
                    .doFinally(signal -> close.run())
                    .contextWrite(ReactorHooks::closed);
        };
    }
}
