package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.util.JSONObjectUtils;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.text.ParseException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A plain client, for the wrong requests that the Nimbus client will not send. */
final class Http {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private Http() {}

    static HttpRequest.Builder to(TestIssuer issuer, String path) {
        return HttpRequest.newBuilder(URI.create(issuer.url() + path)).timeout(Duration.ofSeconds(30));
    }

    static HttpRequest.Builder withForm(TestIssuer issuer, String path, String... pairs) {
        return to(issuer, path)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(BodyPublishers.ofString(form(pairs)));
    }

    static HttpRequest.Builder withJson(TestIssuer issuer, String path, String json) {
        return to(issuer, path).header("Content-Type", "application/json").POST(BodyPublishers.ofString(json));
    }

    static Answer get(TestIssuer issuer, String path, String... pairs) {
        return send(to(issuer, pairs.length == 0 ? path : path + "?" + form(pairs)));
    }

    static Answer post(TestIssuer issuer, String path, String... pairs) {
        return send(withForm(issuer, path, pairs));
    }

    static Answer send(HttpRequest.Builder request) {
        return begin(request).join();
    }

    static CompletableFuture<Answer> begin(HttpRequest.Builder request) {
        return CLIENT.sendAsync(request.build(), BodyHandlers.ofString()).thenApply(Answer::new);
    }

    /** Redeems a refresh token as the public client "spa". */
    static Answer refresh(TestIssuer issuer, String token, String... more) {
        Stream<String> grant = Stream.of("grant_type", "refresh_token", "client_id", "spa", "refresh_token", token);
        return post(issuer, "/token", Stream.concat(grant, Stream.of(more)).toArray(String[]::new));
    }

    static Map<String, Object> introspect(TestIssuer issuer, String token) {
        return post(issuer, "/introspect", "client_id", "api", "client_secret", "api-secret", "token", token)
                .json();
    }

    static boolean isActive(TestIssuer issuer, String token) {
        return (Boolean) introspect(issuer, token).get("active");
    }

    static JWKSet keys(TestIssuer issuer) throws ParseException {
        return JWKSet.parse(get(issuer, "/jwks").body());
    }

    static Map<String, Object> claims(String jwt) {
        try {
            return JWSObject.parse(jwt).getPayload().toJSONObject();
        } catch (ParseException e) {
            throw new AssertionError(e);
        }
    }

    private static String form(String... pairs) {
        StringJoiner form = new StringJoiner("&");
        for (int i = 0; i < pairs.length; i += 2) {
            form.add(pairs[i] + "=" + URLEncoder.encode(pairs[i + 1], UTF_8));
        }
        return form.toString();
    }

    record Answer(HttpResponse<String> response) {
        int status() {
            return response.statusCode();
        }

        String body() {
            return response.body();
        }

        String header(String name) {
            return response.headers().firstValue(name).orElse(null);
        }

        Map<String, Object> json() {
            try {
                return JSONObjectUtils.parse(body());
            } catch (ParseException e) {
                throw new AssertionError(body(), e);
            }
        }

        String text(String member) {
            assertThat(json()).containsKey(member);
            return (String) json().get(member);
        }

        Map<String, Object> accessClaims() {
            return claims(text("access_token"));
        }

        /** The parameters that a redirect carries. */
        Map<String, String> redirected() {
            assertThat(status()).as(body()).isEqualTo(302);
            Map<String, String> parameters = new HashMap<>();
            Matcher pair = Pattern.compile("[?&#](\\w+)=([^&#]*)").matcher(header("Location"));
            while (pair.find()) {
                parameters.put(pair.group(1), URLDecoder.decode(pair.group(2), UTF_8));
            }
            return parameters;
        }

        /** The hidden field of a sign-in page. */
        String ticket() {
            Matcher field = Pattern.compile("name=\"ticket\" value=\"(.+?)\"").matcher(body());
            assertThat(field.find()).as(body()).isTrue();
            return field.group(1);
        }

        void isRefused(int status, String error, String reason) {
            assertThat(json()).containsEntry("error", error);
            assertThat(text("error_description")).contains(reason);
            assertThat(status()).isEqualTo(status);
        }
    }
}
