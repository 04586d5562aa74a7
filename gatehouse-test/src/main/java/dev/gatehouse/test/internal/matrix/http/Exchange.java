package dev.gatehouse.test.internal.matrix.http;

import dev.gatehouse.spring.internal.testsupport.GateControl;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One request in flight: the answer as a client sees it, and what the probe saw inside the app. */
public final class Exchange {
    static final int KEPT_BYTES = 1024 * 1024;

    private static final Pattern STREAM_TYPE =
            Pattern.compile("(?i)text/event-stream|application/(x-ndjson|jsonl|json-seq|stream\\+)");

    /** The status and headers of an answer. */
    record ResponseHead(int status, Map<String, List<String>> headers) {}

    final String id = UUID.randomUUID().toString();
    final PreparedRequest sent;
    final CompletableFuture<ResponseHead> head = new CompletableFuture<>();
    final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    final CompletableFuture<Boolean> hungUp = new CompletableFuture<>();

    private final PreparedRequest request;
    private final Credentials credentials;
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();
    private volatile Map<String, Object> attributes = new ConcurrentHashMap<>();
    private volatile Supplier<@Nullable String> contentType = () -> null;
    private volatile @Nullable Throwable failure;
    private volatile String chain = "";
    private volatile boolean arrived;
    private volatile boolean cut;
    private volatile int statusBeforeErrorPage;

    Exchange(PreparedRequest request, Credentials credentials) {
        this.request = request;
        this.credentials = credentials;
        sent = credentials.addToCopyOf(request);
        sent.headers().set(Probe.HEADER, id);
    }

    /** Returns the request without its credentials. */
    public PreparedRequest request() {
        return request;
    }

    /** Returns the answer as far as it has arrived. */
    public AppReply reply() {
        boolean whole = ended.isDone() && !hungUp.isDone() && !cut;
        ResponseHead seen = head.getNow(new ResponseHead(0, Map.of()));
        int status = seen.status() == 0 || statusBeforeErrorPage == 0 ? seen.status() : statusBeforeErrorPage;
        return new AppReply(status, seen.headers(), body.toString(StandardCharsets.UTF_8), whole, failure());
    }

    public String withoutCredentials(String text) {
        return credentials.hideIn(text);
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
        ResponseHead seen = head.getNow(null);
        List<String> types = seen == null ? List.of() : seen.headers().getOrDefault("Content-Type", List.of());
        String type = types.isEmpty() ? contentType.get() : types.get(0);
        return type != null && isStream(type);
    }

    public static boolean isStream(String contentType) {
        return STREAM_TYPE.matcher(contentType).lookingAt();
    }

    void watch(Map<String, Object> requestAttributes, Supplier<@Nullable String> responseType) {
        arrived = true;
        attributes = requestAttributes;
        contentType = responseType;
    }

    /** Returns the name of the filter chain that took the request, if the app has several. */
    public String chain() {
        return chain;
    }

    void tookChain(String name) {
        chain = name;
    }

    /** Whether the request has reached the app's outermost filter. */
    boolean hasArrived() {
        return arrived;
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
    void answered(int status, Consumer<BiConsumer<String, List<String>>> eachHeader) {
        if (!hungUp.isDone() && !head.isDone()) {
            Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
            eachHeader.accept((name, values) -> headers.put(name, List.copyOf(values)));
            head.complete(new ResponseHead(status, headers));
        }
    }

    void received(byte[] bytes, int offset, int length) {
        int room = KEPT_BYTES - body.size();
        if (length > room) {
            cut = true;
        }
        body.write(bytes, offset, Math.min(length, room));
    }

    int receivedBytes() {
        return body.size();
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
