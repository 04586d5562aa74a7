package dev.gatehouse.test.internal.matrix.http;

import dev.gatehouse.spring.internal.testsupport.GateControl;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One request in flight: the answer as a client sees it, and what the probe saw inside the app. */
public final class Exchange {
    /** Enough of a body to explain a failure. */
    static final int KEPT_BYTES = 4096;

    /** The status and headers of an answer. */
    public record ResponseHead(int status, UnaryOperator<@Nullable String> headers) {
        public Optional<String> header(String name) {
            return Optional.ofNullable(headers.apply(name));
        }
    }

    final String id = UUID.randomUUID().toString();
    final PreparedRequest request;
    final CompletableFuture<ResponseHead> head = new CompletableFuture<>();
    final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    final CompletableFuture<Boolean> hungUp = new CompletableFuture<>();

    private final ByteArrayOutputStream body = new ByteArrayOutputStream();
    private volatile Map<String, Object> attributes = new ConcurrentHashMap<>();
    private volatile Supplier<@Nullable String> contentType = () -> null;
    private volatile @Nullable Throwable failure;
    private volatile int statusBeforeErrorPage;

    Exchange(PreparedRequest request) {
        this.request = request;
    }

    /** Returns the head, or nothing if the app has not answered. */
    public Optional<ResponseHead> head() {
        return Optional.ofNullable(head.getNow(null))
                .map(sent ->
                        statusBeforeErrorPage == 0 ? sent : new ResponseHead(statusBeforeErrorPage, sent.headers()));
    }

    public PreparedRequest request() {
        return request;
    }

    public String body() {
        return body.toString(StandardCharsets.UTF_8);
    }

    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure);
    }

    /** Returns the starter's code and explanation. The constant is inlined, so the starter may be absent. */
    public Optional<String> refusal() {
        return Optional.ofNullable(attributes.get(GateControl.REFUSAL_ATTRIBUTE))
                .map(Object::toString);
    }

    /** Returns the handler that the app chose for the request. */
    public Optional<Object> handler() {
        return mappingAttribute("bestMatchingHandler");
    }

    public Optional<String> pattern() {
        return mappingAttribute("bestMatchingPattern").map(Object::toString);
    }

    /** Whether the handler has declared an answer that stays open, even if it has sent nothing yet. */
    public boolean isStream() {
        String type = head().flatMap(sent -> sent.header("Content-Type")).orElseGet(contentType);
        return type != null && isStream(type);
    }

    public static boolean isStream(String contentType) {
        return contentType.matches("(?i)(text/event-stream|application/(x-ndjson|jsonl|json-seq|stream\\+)).*");
    }

    void watch(Map<String, Object> requestAttributes, Supplier<@Nullable String> responseType) {
        attributes = requestAttributes;
        contentType = responseType;
    }

    void failed(Throwable cause) {
        if (failure == null && !hungUp.isDone()) {
            failure = cause;
        }
    }

    /** A secured error page turns a handler's 400 into a 401, which would pass for a rule of the endpoint. */
    void turnedToErrorPage(int status) {
        statusBeforeErrorPage = status;
    }

    /** Hanging up makes a container close the response with 200, which is no answer. */
    void answered(int status, UnaryOperator<@Nullable String> headers) {
        if (!hungUp.isDone()) {
            head.complete(new ResponseHead(status, headers));
        }
    }

    void received(byte[] bytes, int offset, int length) {
        body.write(bytes, offset, Math.min(length, KEPT_BYTES - body.size()));
    }

    boolean isFull() {
        return body.size() >= KEPT_BYTES;
    }

    void end() {
        ended.complete(true);
    }

    /** Runs the action if the matrix leaves before the answer has ended. */
    @SuppressWarnings("FutureReturnValueIgnored") // Whatever the action finds already closed needs no closing.
    void onHangUp(Runnable action) {
        hungUp.thenRun(action);
    }

    /** By name, since each web stack has its own constant and either may be absent. */
    private Optional<Object> mappingAttribute(String name) {
        return Optional.ofNullable(attributes.get("org.springframework.web.servlet.HandlerMapping." + name))
                .or(() ->
                        Optional.ofNullable(attributes.get("org.springframework.web.reactive.HandlerMapping." + name)));
    }
}
