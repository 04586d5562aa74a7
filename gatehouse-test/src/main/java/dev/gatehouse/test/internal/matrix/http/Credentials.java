package dev.gatehouse.test.internal.matrix.http;

import dev.gatehouse.test.internal.run.IssuedToken;
import java.util.List;
import java.util.function.UnaryOperator;
import org.springframework.http.HttpMethod;

/** What signs a request in. It is added to a copy at the last moment, so that no kept request holds a secret. */
public final class Credentials {
    public static final Credentials NONE = new Credentials(List.of(), request -> request);

    private final List<String> secrets;
    private final UnaryOperator<PreparedRequest> placement;

    public Credentials(List<String> secrets, UnaryOperator<PreparedRequest> placement) {
        this.secrets = secrets;
        this.placement = placement;
    }

    public static Credentials of(IssuedToken token) {
        return new Credentials(List.of(token.token()), request -> {
            token.addTo(request.headers(), HttpMethod.valueOf(request.method()), request.uri());
            return request;
        });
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
