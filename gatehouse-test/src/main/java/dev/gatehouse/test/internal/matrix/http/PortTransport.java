package dev.gatehouse.test.internal.matrix.http;

import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodySubscribers;
import java.util.concurrent.CompletableFuture;

/** Real HTTP to the app's own port on this machine. It uses no proxy and follows no redirect. */
record PortTransport(String baseUrl) implements MatrixTransport {
    /** Shared, since a client cannot be closed on Java 17. Nothing here blocks, so its selector does all the work. */
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .executor(Runnable::run)
            .build();

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The exchange receives both results.
    public void start(Exchange exchange) {
        PreparedRequest outgoing = exchange.sent;
        HttpRequest.Builder request = HttpRequest.newBuilder(outgoing.uri())
                .method(outgoing.method(), BodyPublishers.ofByteArray(outgoing.body()));
        outgoing.headers().forEach((name, values) -> values.forEach(value -> request.header(name, value)));

        CompletableFuture<HttpResponse<Void>> response = CLIENT.sendAsync(request.build(), head -> {
            exchange.answered(head.statusCode(), head.headers().map()::forEach);
            return BodySubscribers.ofByteArrayConsumer(
                    chunk -> chunk.ifPresent(bytes -> exchange.received(bytes, 0, bytes.length)));
        });
        exchange.onHangUp(() -> response.cancel(true));
        response.whenComplete((ignored, failure) -> {
            if (failure != null) {
                exchange.failed(failure);
            }
            exchange.end();
        });
    }
}
