package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.Revocations;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.spring.AuthoritiesProvider;
import dev.gatehouse.testsupport.MovableClock;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.messaging.converter.StringMessageConverter;
import org.springframework.messaging.handler.annotation.MessageExceptionHandler;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.simp.SimpMessageHeaderAccessor;
import org.springframework.messaging.simp.SimpMessagingTemplate;
import org.springframework.messaging.simp.annotation.SubscribeMapping;
import org.springframework.messaging.simp.stomp.StompHeaders;
import org.springframework.messaging.simp.stomp.StompSession;
import org.springframework.messaging.simp.stomp.StompSessionHandlerAdapter;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.DisabledException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.stereotype.Controller;
import org.springframework.web.socket.WebSocketHttpHeaders;
import org.springframework.web.socket.client.standard.StandardWebSocketClient;
import org.springframework.web.socket.config.annotation.EnableWebSocketMessageBroker;
import org.springframework.web.socket.config.annotation.StompEndpointRegistry;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;
import org.springframework.web.socket.messaging.SessionConnectEvent;
import org.springframework.web.socket.messaging.SessionSubscribeEvent;
import org.springframework.web.socket.messaging.WebSocketStompClient;

/** A real STOMP client, over a real WebSocket. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class StompTest {
    private static final Caller ALICE = World.ALICE;
    private static final MovableClock CLOCK = new MovableClock();
    private static final BlockingQueue<String> DENIED = new LinkedBlockingQueue<>();
    private static TestIssuer issuer;
    private static App app;

    @Parameter
    boolean keepsOrder;

    @Controller
    @EnableWebSocketMessageBroker
    static class Chat implements WebSocketMessageBrokerConfigurer {
        final List<String> heard = new CopyOnWriteArrayList<>();

        @Value("${keeps-order}")
        boolean keepsOrder;

        final Set<String> banned = ConcurrentHashMap.newKeySet();

        @Override
        public void registerStompEndpoints(StompEndpointRegistry endpoints) {
            endpoints.addEndpoint("/ws");
            endpoints.addEndpoint("/sockjs/a").withSockJS();
            endpoints.addEndpoint("/sockjs/b").withSockJS();
            endpoints.setPreserveReceiveOrder(keepsOrder);
        }

        @Bean
        AuthoritiesProvider notBanned() {
            return jwt -> {
                if (banned.contains(jwt.getSubject())) {
                    throw new DisabledException("banned");
                }
                return List.of();
            };
        }

        @EventListener
        void subscribed(SessionSubscribeEvent event) {
            heard.add("subscribed "
                    + SimpMessageHeaderAccessor.getDestination(
                            event.getMessage().getHeaders()));
        }

        @EventListener
        void connected(SessionConnectEvent event) {
            heard.add(event.getMessage().getHeaders().get("nativeHeaders").toString());
        }

        @SubscribeMapping("/me")
        String me(Authentication caller) {
            return caller.getClass().getSimpleName() + " " + caller.getName() + " "
                    + new TreeSet<>(AuthorityUtils.authorityListToSet(caller.getAuthorities()));
        }

        @MessageMapping("/say")
        void say() {
            heard.add("said");
        }
    }

    @Controller
    static class Moderation {
        @SubscribeMapping("/moderate")
        @PreAuthorize("hasRole('admin')")
        String moderate() {
            return "moderating";
        }

        @MessageExceptionHandler(AccessDeniedException.class)
        void denied(Authentication caller) {
            DENIED.add(caller.getName());
        }
    }

    @BeforeParameterizedClassInvocation
    static void start(boolean keepsOrder) {
        issuer = TestIssuer.builder()
                .issuerUri("main")
                .secret(World.SECRET)
                .algorithm("HS256")
                .audience("api")
                .clock(CLOCK)
                .start();
        app = new App(
                Stack.SERVLET,
                CLOCK,
                """
                gatehouse:
                  stomp:
                    enabled: true
                  routes:
                    - { match: [GET /ws, /sockjs/**], access: public }
                  token-sources: [{ cookie: access_token }]
                  issuers.main: {issuer-uri: main, secret: "%s", audiences: api, authorities: [{claim: roles, prefix: ROLE_}]}
                """.formatted(World.SECRET) + "keeps-order: " + keepsOrder + "\n",
                Chat.class,
                Moderation.class);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        app.close();
        issuer.close();
    }

    /** Notes what happens to a connection, as text. */
    private static final class Client extends StompSessionHandlerAdapter {
        final BlockingQueue<String> events = new LinkedBlockingQueue<>();
        volatile StompSession session;

        Client(String frameToken, String... handshakeHeaders) {
            WebSocketStompClient stomp = new WebSocketStompClient(new StandardWebSocketClient());
            stomp.setMessageConverter(new StringMessageConverter());
            WebSocketHttpHeaders handshake = new WebSocketHttpHeaders();
            for (int index = 0; index < handshakeHeaders.length; index += 2) {
                handshake.add(handshakeHeaders[index], handshakeHeaders[index + 1]);
            }
            StompHeaders connect = new StompHeaders();
            if (frameToken != null) {
                connect.add("Authorization", "Bearer " + frameToken);
            }
            var unused = stomp.connectAsync(address(), handshake, connect, this);
        }

        @Override
        public void afterConnected(StompSession connected, StompHeaders headers) {
            session = connected;
            events.add("connected");
        }

        @Override
        public void handleFrame(StompHeaders headers, Object payload) {
            events.add(headers.containsKey("message") ? "error " + headers.getFirst("message") : payload.toString());
        }

        @Override
        public void handleTransportError(StompSession lost, Throwable failure) {
            events.add("closed");
        }

        String next() throws InterruptedException {
            return events.poll(30, TimeUnit.SECONDS);
        }

        Client connected() throws InterruptedException {
            assertThat(next()).isEqualTo("connected");
            return this;
        }

        String ask(String destination) throws InterruptedException {
            session.subscribe(destination, this);
            return next();
        }
    }

    /** Speaks SockJS by hand, since its client picks the session's id at random. */
    private static final class SockJsClient implements WebSocket.Listener {
        final BlockingQueue<String> events = new LinkedBlockingQueue<>();
        final WebSocket socket;

        SockJsClient(String endpoint, String sessionId) {
            String path = "/sockjs/" + endpoint + "/0/" + sessionId + "/websocket";
            socket = HttpClient.newHttpClient()
                    .newWebSocketBuilder()
                    .buildAsync(URI.create(app.url(path).replace("http", "ws")), this)
                    .join();
        }

        @Override
        public CompletableFuture<?> onText(WebSocket from, CharSequence text, boolean last) {
            events.add(text.toString());
            from.request(1);
            return null;
        }

        @Override
        public CompletableFuture<?> onClose(WebSocket ended, int status, String reason) {
            events.add("closed");
            return null;
        }

        @Override
        public void onError(WebSocket lost, Throwable failure) {
            events.add("closed");
        }

        void send(String frame) {
            socket.sendText("[\"" + frame.replace("\n", "\\n") + "\\n\\n\\u0000\"]", true)
                    .join();
        }

        String next() throws InterruptedException {
            return events.poll(30, TimeUnit.SECONDS);
        }
    }

    private String refusal(String code) {
        return keepsOrder ? "closed" : "error " + code;
    }

    private static String address() {
        return app.url("/ws").replace("http", "ws");
    }

    @Test
    void theConnectFramesTokenGivesTheCallerThatHttpGives() throws Exception {
        String token = issuer.issue(ALICE.roles("admin"));
        Answer overHttp = app.call("GET /me", token);
        Client client = new Client(token).connected();

        assertThat(client.ask("/me")).isEqualTo(overHttp.json().get("type") + " alice " + overHttp.authorities());
        assertThat(client.ask("/moderate")).isEqualTo("moderating");
        assertThat(app.bean(Chat.class).heard).isNotEmpty().noneMatch(headers -> headers.contains(token));

        Client other = new Client(issuer.issue(Caller.user("dave"))).connected();
        other.session.subscribe("/moderate", other);
        assertThat(DENIED.poll(30, TimeUnit.SECONDS)).isEqualTo("dave");
    }

    @Test
    void aConnectionWithoutAGoodTokenIsRefusedWithTheCode() throws Exception {
        assertThat(new Client(null).next()).isEqualTo(refusal("token_missing"));
        assertThat(new Client(issuer.issue(ALICE.flaw(Flaw.EXPIRED))).next()).isEqualTo(refusal("token_expired"));
        assertThat(new Client(issuer.issue(ALICE.claim("cnf", Map.of("jkt", "any")))).next())
                .isEqualTo(refusal("proof_required"));
    }

    @Test
    void aFrameThatFollowsARefusedConnectIsNotHandled() throws Exception {
        CompletableFuture<Integer> closed = new CompletableFuture<>();
        WebSocket socket = HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .buildAsync(URI.create(address()), new WebSocket.Listener() {
                    @Override
                    public CompletableFuture<?> onClose(WebSocket ended, int status, String reason) {
                        closed.complete(status);
                        return null;
                    }
                })
                .join();
        socket.sendText(
                        "CONNECT\naccept-version:1.2\n\n\0SUBSCRIBE\nid:1\ndestination:/secret\n\n\0SEND\ndestination:/say\n\n\0",
                        true)
                .join();
        closed.get(30, TimeUnit.SECONDS);

        // A later frame that is handled shows that the earlier one is not merely late.
        new Client(issuer.issue(ALICE)).connected().ask("/me");
        assertThat(app.bean(Chat.class).heard).doesNotContain("said", "subscribed /secret");
    }

    @Test
    void theHandshakesTokenServesUnlessAnotherOriginSentIt() throws Exception {
        String cookie = "access_token=" + issuer.issue(ALICE);
        assertThat(new Client(null, "Cookie", cookie).connected().ask("/me")).contains("alice");
        assertThat(new Client(null, "Cookie", cookie, "Sec-Fetch-Site", "cross-site").next())
                .isEqualTo(refusal("token_missing"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "b"})
    void aSocketWithNoTokenDoesNotInheritASockJsSessionByItsId(String endpoint) throws Exception {
        String user = "erin-" + endpoint;
        String topic = "/topic/" + user;
        SockJsClient first = new SockJsClient("a", user);
        assertThat(first.next()).isEqualTo("o");
        first.send("CONNECT\naccept-version:1.2\nAuthorization:Bearer " + issuer.issue(Caller.user(user)));
        assertThat(first.next()).contains("CONNECTED");
        first.send("SUBSCRIBE\nid:1\ndestination:" + topic);
        SimpMessagingTemplate broker = app.bean(SimpMessagingTemplate.class);
        publishUntilHeard(broker, topic, "before", first);

        SockJsClient second = new SockJsClient(endpoint, user);
        assertThat(publishUntilHeard(broker, topic, "after", second)).isEqualTo("closed");
        if (endpoint.equals("b")) {
            // The session that owns the id goes on, and still ends with its token.
            assertThat(publishUntilHeard(broker, topic, "still", first)).contains("MESSAGE");
            app.bean(Revocations.class).revokeSubject("main", user);
            assertThat(publishUntilHeard(broker, topic, "too late", first)).isEqualTo("closed");
        }
    }

    private static String publishUntilHeard(SimpMessagingTemplate broker, String topic, String text, SockJsClient to)
            throws InterruptedException {
        for (int attempt = 0; attempt < 300; attempt++) {
            broker.convertAndSend(topic, text);
            String event = to.events.poll(100, TimeUnit.MILLISECONDS);
            if (event != null && (event.equals("closed") || event.contains(text))) {
                return event;
            }
        }
        throw new AssertionError("The client heard nothing, and is still connected");
    }

    @Test
    void anIdleConnectionEndsWithItsToken() throws Exception {
        Client revoked = new Client(issuer.issue(Caller.user("bob"))).connected();
        Client banned = new Client(issuer.issue(Caller.user("carol"))).connected();
        Client byFrame = new Client(issuer.issue(ALICE)).connected();
        Client byHandshake = new Client(null, "Cookie", "access_token=" + issuer.issue(ALICE)).connected();

        app.bean(Revocations.class).revokeSubject("main", "bob");
        assertThat(revoked.next()).isEqualTo("closed");

        app.bean(Chat.class).banned.add("carol");
        CLOCK.advance(Duration.ofMinutes(1));
        assertThat(banned.next()).isEqualTo("closed");
        assertThat(byFrame.ask("/me")).contains("alice");

        CLOCK.advance(Duration.ofHours(2));
        assertThat(byFrame.next()).isEqualTo("closed");
        assertThat(byHandshake.next()).isEqualTo("closed");
    }
}
