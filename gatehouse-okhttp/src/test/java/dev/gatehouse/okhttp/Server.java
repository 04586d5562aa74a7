package dev.gatehouse.okhttp;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import mockwebserver3.Dispatcher;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import okhttp3.Request;

/** A real HTTP server on loopback that answers by a function and records what it got. */
final class Server implements AutoCloseable {
    interface Handler {
        MockResponse answer(RecordedRequest request) throws InterruptedException;
    }

    final List<RecordedRequest> requests = new CopyOnWriteArrayList<>();
    private final MockWebServer server = new MockWebServer();
    private volatile Handler handler = request -> status(200);

    Server() {
        server.setDispatcher(new Dispatcher() {
            @Override
            public MockResponse dispatch(RecordedRequest request) throws InterruptedException {
                requests.add(request);
                return handler.answer(request);
            }
        });
        try {
            server.start(InetAddress.getLoopbackAddress(), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void answer(Handler handler) {
        this.handler = handler;
    }

    void refuse(String token) {
        answer(request -> status(authorization(request).equals("Bearer " + token) ? 401 : 200));
    }

    String origin() {
        return "http://127.0.0.1:" + server.getPort();
    }

    Request.Builder request(String path) {
        return new Request.Builder().url(origin() + path);
    }

    List<String> authorizations() {
        return requests.stream().map(Server::authorization).toList();
    }

    List<String> bodies() {
        return requests.stream().map(request -> request.getBody().utf8()).toList();
    }

    static String authorization(RecordedRequest request) {
        List<String> values = request.getHeaders().values("Authorization");
        return values.isEmpty() ? "none" : String.join(" and ", values);
    }

    static MockResponse status(int code) {
        return reply(code, "status " + code);
    }

    static MockResponse reply(int code, String body) {
        return new MockResponse.Builder().code(code).body(body).build();
    }

    static MockResponse redirect(int code, String location) {
        return new MockResponse.Builder()
                .code(code)
                .addHeader("Location", location)
                .build();
    }

    @Override
    public void close() {
        server.close();
    }
}
