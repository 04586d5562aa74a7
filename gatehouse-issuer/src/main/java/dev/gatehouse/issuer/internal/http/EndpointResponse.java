package dev.gatehouse.issuer.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.JSONObjectUtils;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An HTTP answer. The note is shown in the console, and is not sent. */
public record EndpointResponse(
        int status, Map<String, String> headers, List<String> cookies, String body, String note) {
    static final String JSON = "application/json";

    /** Closes the connection with no answer. */
    public static final EndpointResponse NONE = empty(0).noting("Disconnected on purpose");

    public static EndpointResponse empty(int status) {
        return new EndpointResponse(status, Map.of(), List.of(), "", "");
    }

    public static EndpointResponse of(int status, String contentType, String body) {
        return new EndpointResponse(status, Map.of("Content-Type", contentType), List.of(), body, "");
    }

    public static EndpointResponse json(Map<String, ?> body) {
        return json(200, body);
    }

    public static EndpointResponse json(int status, Map<String, ?> body) {
        return of(status, JSON, JSONObjectUtils.toJSONString(body));
    }

    public static EndpointResponse redirect(String address) {
        return empty(302).with("Location", URI.create(address).toASCIIString());
    }

    public EndpointResponse with(String header, String value) {
        Map<String, String> all = new LinkedHashMap<>(headers);
        all.put(header, value);
        return new EndpointResponse(status, all, cookies, body, note);
    }

    /** Each is the value of one Set-Cookie header. */
    public EndpointResponse withCookies(List<String> cookies) {
        return new EndpointResponse(status, headers, cookies, body, note);
    }

    public EndpointResponse noting(String note) {
        return new EndpointResponse(status, headers, cookies, body, note);
    }

    public void send(HttpExchange exchange) {
        try (exchange) {
            if (status == NONE.status) {
                return;
            }
            Headers sent = exchange.getResponseHeaders();
            sent.set("Cache-Control", "no-store");
            sent.set("Pragma", "no-cache");
            sent.set("X-Content-Type-Options", "nosniff");
            headers.forEach(sent::set);
            for (String cookie : cookies) {
                sent.add("Set-Cookie", cookie);
            }
            byte[] bytes = exchange.getRequestMethod().equals("HEAD") ? new byte[0] : body.getBytes(UTF_8);
            exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
            if (bytes.length > 0) {
                exchange.getResponseBody().write(bytes);
            }
        } catch (IOException clientHungUp) {
            // There is nobody left to tell.
        }
    }

    @Override
    public String toString() {
        return status + " " + note;
    }
}
