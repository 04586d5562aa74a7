package dev.gatehouse.test.internal.matrix.http;

import dev.gatehouse.test.internal.run.IssuedToken;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.web.util.UriComponentsBuilder;
import org.springframework.web.util.UriUtils;

/** What signs a request in. It is added to a copy at the last moment, so that no kept request holds a secret. */
public final class Credentials {
    public static final Credentials NONE = new Credentials(List.of(), request -> request);

    private static final int SHORTEST_SECRET = 8;

    private final List<String> secrets;
    private final UnaryOperator<PreparedRequest> placement;

    private Credentials(List<String> secrets, UnaryOperator<PreparedRequest> placement) {
        this.secrets = secrets;
        this.placement = placement;
    }

    public static Credentials of(IssuedToken token) {
        return new Credentials(List.of(token.token()), request -> {
            token.addTo(request.headers(), HttpMethod.valueOf(request.method()), request.uri());
            return request;
        });
    }

    /** Puts a token into each of these query parameters. */
    public static Credentials inQuery(List<String> parameters, String token) {
        return new Credentials(List.of(token), request -> {
            UriComponentsBuilder uri = UriComponentsBuilder.fromUri(request.uri());
            parameters.forEach(name -> uri.replaceQueryParam(
                    UriUtils.encode(name, StandardCharsets.UTF_8), UriUtils.encode(token, StandardCharsets.UTF_8)));
            return request.withUri(uri.build(true).toUri());
        });
    }

    public static Credentials inCookies(Map<String, String> cookies) {
        // Hiding a value such as "1" would garble the text, and it is no secret.
        List<String> secrets = cookies.values().stream()
                .filter(value -> value.length() >= SHORTEST_SECRET)
                .toList();
        return new Credentials(
                secrets,
                request -> request.withHeader(
                        HttpHeaders.COOKIE,
                        Stream.concat(request.cookies().stream(), cookies.entrySet().stream())
                                .map(cookie -> cookie.getKey() + "=" + cookie.getValue())
                                .collect(Collectors.joining("; "))));
    }

    PreparedRequest addToCopyOf(PreparedRequest request) {
        return placement.apply(request.copy());
    }

    /** An app may echo what it was sent. */
    String hideIn(String text) {
        String hidden = text;
        for (String secret : secrets) {
            hidden = hidden.replace(secret, "[token]");
        }
        return hidden;
    }
}
