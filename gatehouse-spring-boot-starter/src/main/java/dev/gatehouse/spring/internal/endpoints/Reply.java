package dev.gatehouse.spring.internal.endpoints;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.spring.RefusalResponse;
import java.util.Map;
import java.util.function.Consumer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** A JSON reply, or one with no body. */
public record Reply(int status, HttpHeaders headers, String body) {

    static Reply of(int status, Map<String, ?> json, Consumer<HttpHeaders> more) {
        HttpHeaders headers = new HttpHeaders();
        headers.setContentType(MediaType.APPLICATION_JSON);
        headers.set("X-Content-Type-Options", "nosniff");
        more.accept(headers);
        return new Reply(status, headers, JSONObjectUtils.toJSONString(json));
    }

    public static Reply of(RefusalResponse refusal) {
        return new Reply(refusal.status(), refusal.headers(), refusal.body());
    }
}
