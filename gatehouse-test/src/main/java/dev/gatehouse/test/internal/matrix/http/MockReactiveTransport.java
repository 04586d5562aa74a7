package dev.gatehouse.test.internal.matrix.http;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.springframework.context.ApplicationContext;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpCookie;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.http.server.reactive.MockServerHttpResponse;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Hands requests to the app's WebFlux filters and handlers, on a thread that must not block, as a server would. */
final class MockReactiveTransport implements MatrixTransport {
    private final HttpHandler handler;

    MockReactiveTransport(ApplicationContext context) {
        handler = WebHttpHandlerBuilder.applicationContext(context).build();
    }

    @Override
    public String baseUrl() {
        return "http://localhost";
    }

    @Override
    public void start(Exchange exchange) {
        MockServerHttpRequest request = request(exchange.sent);
        MockServerHttpResponse response = new MockServerHttpResponse();
        // Spring asks for the writer before it has set the last headers.
        response.setWriteHandler(body -> Mono.defer(() -> {
            answer(exchange, response);
            return body.doOnNext(buffer -> keep(exchange, buffer)).then();
        }));
        Disposable running = Mono.defer(() -> handler.handle(request, response))
                .subscribeOn(Schedulers.parallel())
                .doOnSuccess(ignored -> answer(exchange, response))
                .doFinally(signal -> exchange.end())
                .subscribe(null, exchange::failed);
        exchange.onHangUp(running::dispose);
    }

    private static MockServerHttpRequest request(PreparedRequest outgoing) {
        MockServerHttpRequest.BodyBuilder request = MockServerHttpRequest.method(
                        HttpMethod.valueOf(outgoing.method()), outgoing.uri())
                .remoteAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        outgoing.headers().forEach((name, values) -> {
            // The builder writes this header itself, from the cookies.
            if (!name.equalsIgnoreCase(HttpHeaders.COOKIE)) {
                request.header(name, values.toArray(String[]::new));
            }
        });
        outgoing.cookies().forEach(cookie -> request.cookie(new HttpCookie(cookie.getKey(), cookie.getValue())));
        byte[] body = outgoing.body();
        return body.length == 0
                ? request.build()
                : request.contentLength(body.length)
                        .body(Flux.just(DefaultDataBufferFactory.sharedInstance.wrap(body)));
    }

    private static void answer(Exchange exchange, MockServerHttpResponse response) {
        HttpStatusCode status = response.getStatusCode();
        exchange.answered(status == null ? 200 : status.value(), response.getHeaders()::forEach);
    }

    private static void keep(Exchange exchange, DataBuffer buffer) {
        byte[] bytes = new byte[Math.min(buffer.readableByteCount(), Exchange.KEPT_BYTES + 1)];
        buffer.read(bytes);
        DataBufferUtils.release(buffer);
        exchange.received(bytes, 0, bytes.length);
    }
}
