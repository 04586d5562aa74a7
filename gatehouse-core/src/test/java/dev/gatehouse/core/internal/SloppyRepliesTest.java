package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.RSA;
import static dev.gatehouse.core.internal.Signer.with;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.util.JSONObjectUtils;
import com.sun.net.httpserver.HttpHandler;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.security.oauth2.jwt.JwtDecoders;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.server.resource.introspection.SpringOpaqueTokenIntrospector;

/**
 * Stock Spring Security and Gatehouse read the same replies from one server. Where only stock accepts one, the case
 * quotes the row of docs/security.md that gives the reason.
 */
class SloppyRepliesTest extends VerifierFixture {
    private static final String OPENID = FakeProvider.OPENID;
    private static final String JSON = "application/json";

    /** A way to send a JSON object. The reason is null where Gatehouse must read it. */
    record Reply(String name, String reason, Function<Map<String, Object>, HttpHandler> sender) {
        Reply refusedAs(String row) {
            return new Reply(name, row, sender);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    SloppyRepliesTest() {
        main.issuerUri = provider().url("/realm");
        provider().keys("/keys", RSA);
    }

    private static String text(Map<String, Object> object) {
        return JSONObjectUtils.toJSONString(object);
    }

    private static HttpHandler send(int status, byte[] body, String... headers) {
        return exchange -> {
            for (int index = 0; index < headers.length; index += 2) {
                exchange.getResponseHeaders().add(headers[index], headers[index + 1]);
            }
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        };
    }

    private static Reply sent(String name, int status, String type, Function<String, byte[]> encoder) {
        return new Reply(name, null, object -> send(status, encoder.apply(text(object)), "Content-Type", type));
    }

    private static Reply edited(String name, UnaryOperator<String> edit) {
        return sent(name, 200, JSON, json -> edit.apply(json).getBytes(UTF_8));
    }

    private static Reply changed(String name, Object... changes) {
        return new Reply(
                name, null, object -> edited(name, json -> json).sender().apply(with(object, changes)));
    }

    private static Reply key(String name, Object... changes) {
        return changed(name, "keys", List.of(RSA.jwk(changes)));
    }

    private static Reply redirected(int times) {
        return new Reply(times + " redirects", null, object -> exchange -> {
            String query = exchange.getRequestURI().getQuery();
            int done = query == null ? 0 : Integer.parseInt(query);
            String next = exchange.getRequestURI().getPath() + "?" + (done + 1);
            (done == times ? changed("").sender().apply(object) : send(302, new byte[1], "Location", next))
                    .handle(exchange);
        });
    }

    private static Stream<Reply> anyReply() {
        return Stream.of(
                changed("a correct reply"),
                edited("a byte-order mark", json -> "\uFEFF" + json),
                edited("white space around it", json -> "\r\n\t " + json + "\n\n"),
                edited("escaped slashes", json -> json.replace("/", "\\/")),
                edited("null members", json -> "{\"nbf\":null,\"x\":[null]," + json.substring(1)),
                edited("a huge number", json -> "{\"x\":123456789012345678901234567890," + json.substring(1)),
                sent("UTF-16", 200, JSON + ";charset=UTF-16", json -> json.getBytes(UTF_16)),
                sent("a vendor's media type", 200, "application/vnd.example+json", json -> json.getBytes(UTF_8)),
                edited("deep nesting", json -> "{\"x\":" + "[".repeat(40) + "]".repeat(40) + "," + json.substring(1))
                        .refusedAs("nested more than 32 levels"),
                changed("a huge reply", "x", "x".repeat(1024 * 1024)).refusedAs("larger than 1 MB"));
    }

    private static Stream<Reply> anyDocument() {
        return Stream.concat(
                anyReply(),
                Stream.of(
                        sent("status 203", 203, JSON, json -> json.getBytes(UTF_8)),
                        redirected(3),
                        redirected(4).refusedAs("more than 3 redirects")));
    }

    static Stream<Reply> keySets() {
        byte[] modulus = RSA.key().toRSAKey().getModulus().decodeToBigInteger().toByteArray();
        return Stream.concat(
                anyDocument(),
                Stream.of(
                        sent("text/html", 200, "text/html", json -> json.getBytes(UTF_8)),
                        key(
                                "a modulus in padded base64 with a leading zero",
                                "n",
                                Base64.getEncoder().encodeToString(modulus)),
                        key("a modulus in lines", "n", Base64.getMimeEncoder().encodeToString(modulus)),
                        key("key_ops of the private half", "key_ops", List.of("sign")),
                        key("empty key_ops", "key_ops", List.of()),
                        key("an empty certificate chain", "x5c", List.of()),
                        edited("a key member twice", json -> json.replace("\"kty\"", "\"kty\":\"RSA\",\"kty\"")),
                        changed("an unknown key type", "keys", List.of(Map.of("kty", "AKP"), RSA.jwk())),
                        changed(
                                "two keys with one id",
                                "keys",
                                List.of(Signer.ec("rsa").jwk(), RSA.jwk())),
                        key("key_ops for encryption", "key_ops", List.of("encrypt"))
                                .refusedAs("`key_ops`"),
                        changed("a private key", "keys", List.of(RSA.key().toJSONObject()))
                                .refusedAs("its private half"),
                        changed("101 keys", "keys", Collections.nCopies(101, RSA.jwk()))
                                .refusedAs("more than 100 keys")));
    }

    static Stream<Reply> discoveryDocuments() {
        return Stream.concat(
                anyDocument(),
                Stream.of(
                        edited("a member twice", json -> "{\"issuer\":\"other\"," + json.substring(1)),
                        edited("a scheme in capitals", json -> json.replaceFirst("http(://[^\"]*/keys)", "HTTP$1")),
                        edited("a fragment", json -> json.replace("/keys", "/keys#main")),
                        changed(
                                "other endpoints that are no addresses",
                                "token_endpoint",
                                "",
                                "scopes_supported",
                                "openid"),
                        edited("a user in the address", json -> json.replaceFirst("://([^\"]*/keys)", "://user@$1"))
                                .refusedAs("a user or password")));
    }

    static Stream<Reply> introspectionReplies() {
        return Stream.concat(
                anyReply(),
                Stream.of(
                        changed("active as text", "active", "true"),
                        changed("active as capitals", "active", "True"),
                        changed("times with a fraction", "exp", NOW + 60.5, "iat", NOW + 0.5),
                        changed("no times", "exp", null, "iat", null),
                        changed("a numeric client", "client_id", 7),
                        changed("scopes in an array", "scope", List.of("read")),
                        changed("an empty issuer", "iss", ""),
                        changed("an empty binding", "cnf", Map.of()),
                        sent("Latin-1", 200, JSON + "; charset=\"ISO-8859-1\"", json -> json.getBytes(ISO_8859_1))
                                .refusedAs("is not valid UTF-8"),
                        edited("a member twice", json -> "{\"sub\":\"bob\"," + json.substring(1))
                                .refusedAs("a member twice"),
                        changed("milliseconds", "exp", NOW * 1000).refusedAs("not in seconds"),
                        changed("an expiry of zero", "exp", 0).refusedAs("has passed"),
                        changed("another issuer", "iss", "other").refusedAs("another `iss`"),
                        changed("no audience", "aud", null).refusedAs("no matching `aud`"),
                        changed("a refresh token", "token_type", "refresh_token")
                                .refusedAs("a refresh token")));
    }

    /** Stock reads the system clock, so this token has no start. */
    private String token() {
        return RSA.sign(claims("sub", "jürgen", "iat", null, "exp", 253_402_300_799L));
    }

    private void compare(Reply reply, String nameFromStock, String token) throws IOException {
        assertThat(nameFromStock).isEqualTo("jürgen");
        if (reply.reason() == null) {
            assertThat(accepted(token).name()).isEqualTo(nameFromStock);
            assertThat(accepted(token).claims()).doesNotContainKey("cnf");
        } else {
            assertThat(outcome(token)).isNotEqualTo("ok");
            assertThat(Files.readString(Path.of("../docs/security.md"))).contains(reply.reason());
        }
    }

    @ParameterizedTest
    @MethodSource
    void keySets(Reply reply) throws IOException {
        main.jwkSetUri = provider().url("/keys");
        provider().handle("/keys", reply.sender().apply(Map.of("keys", List.of(RSA.jwk()))));
        compare(
                reply,
                NimbusJwtDecoder.withJwkSetUri(main.jwkSetUri)
                        .build()
                        .decode(token())
                        .getSubject(),
                token());
    }

    private void discover(String path, Reply reply) throws IOException {
        provider()
                .handle(
                        path,
                        reply.sender()
                                .apply(Map.of(
                                        "issuer",
                                        main.issuerUri,
                                        "jwks_uri",
                                        provider().url("/keys"))));
        compare(
                reply,
                JwtDecoders.fromIssuerLocation(main.issuerUri).decode(token()).getSubject(),
                token());
    }

    @ParameterizedTest
    @MethodSource
    void discoveryDocuments(Reply reply) throws IOException {
        discover("/realm" + OPENID, reply);
    }

    @ParameterizedTest
    @ValueSource(strings = {OPENID + "/realm", "/.well-known/oauth-authorization-server/realm"})
    void discoveryAddresses(String path) throws IOException {
        discover(path, changed("a correct reply"));
    }

    private String introspectWithStock() {
        return SpringOpaqueTokenIntrospector.withIntrospectionUri(main.introspection.uri)
                .clientId("api")
                .clientSecret("secret")
                .build()
                .introspect("opaque")
                .getName();
    }

    @ParameterizedTest
    @MethodSource
    void introspectionReplies(Reply reply) throws IOException {
        introspects();
        provider().handle("/introspect", reply.sender().apply(claims("active", true, "sub", "jürgen")));
        compare(reply, introspectWithStock(), "opaque");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"{}", "{\"active\":\"false\"}", "{\"active\":null}", "{\"active\":1}", "{\"active\":\"yes\"}"})
    void whatStockCallsInactiveIsInactive(String json) {
        introspects();
        provider().handle("/introspect", send(200, json.getBytes(UTF_8), "Content-Type", JSON));
        assertThatThrownBy(this::introspectWithStock).hasMessageContaining("isn't active");
        assertThat(outcome("opaque")).isEqualTo("token_inactive");
    }

    @Test
    void onlyStatus200AnswersAnIntrospection() {
        introspects();
        provider().handle("/introspect", send(202, text(claims("active", true)).getBytes(UTF_8), "Content-Type", JSON));
        assertThatThrownBy(this::introspectWithStock).hasMessageContaining("202");
        assertThat(refusal("opaque")).endsWith("answered 202");
    }

    /** Stock's reactive client unpacks replies. */
    @ParameterizedTest
    @CsvSource({"0, ok", "1, issuer_unavailable"})
    void aCompressedReplyIsReadUpToTheSameBound(int excess, String expected) throws IOException {
        String keys = text(Map.of("keys", List.of(RSA.jwk())));
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write((keys + " ".repeat(1024 * 1024 - keys.length() + excess)).getBytes(UTF_8));
        }
        main.jwkSetUri = provider().url("/keys");
        provider()
                .handle(
                        "/keys",
                        send(
                                200,
                                packed.toByteArray(),
                                "Content-Encoding",
                                "gzip",
                                "Content-Type",
                                JSON + ";charset=utf8mb4"));
        assertThat(outcome(token())).isEqualTo(expected);
    }
}
