package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP request to one issuer.
 *
 * @param origin the scheme, host and port that the client used
 * @param prefix the part of the path that names the issuer
 * @param tenant the tenant that the path names
 */
record Request(
        HttpExchange exchange,
        Realm realm,
        String origin,
        String prefix,
        @Nullable String tenant) {
    static final int MAX_BODY_BYTES = 256 * 1024;
    static final String FORM = "application/x-www-form-urlencoded";

    String method() {
        return exchange.getRequestMethod();
    }

    String path() {
        return exchange.getRequestURI().getRawPath();
    }

    /** The address that was called, with no query. */
    String address() {
        return origin + path();
    }

    /** The issuer's address as this client reaches it, with no slash at the end. */
    String base() {
        return origin + prefix;
    }

    /** A tenant's path serves that tenant alone, as a real issuer would. The root serves all. Null is the default one. */
    boolean servesTenant(@Nullable String owner) {
        return tenant == null || tenant.equals(owner != null ? owner : realm.settings.tenant);
    }

    boolean servesToken(Map<String, @Nullable Object> claims) {
        return tenant == null || realm.minter.iss(tenant).equals(claims.get("iss"));
    }

    /** Schemes are not compared, since a proxy may end TLS. */
    boolean isCrossOrigin() {
        String from = header("Origin");
        return from != null && !from.endsWith("://" + header("Host"));
    }

    @Nullable
    String header(String name) {
        return exchange.getRequestHeaders().getFirst(name);
    }

    /** What follows the scheme in the Authorization header, if it has that scheme. */
    @Nullable
    String authorization(String scheme) {
        String header = header("Authorization");
        boolean matches = header != null && header.regionMatches(true, 0, scheme + " ", 0, scheme.length() + 1);
        return header != null && matches ? header.substring(scheme.length()).strip() : null;
    }

    Parameters query() {
        return Parameters.ofForm(exchange.getRequestURI().getRawQuery());
    }

    /** Reads the body, which can be done once. */
    Parameters form() {
        if (!hasType(FORM)) {
            throw Refusal.invalidRequest("The Content-Type must be " + FORM);
        }
        return Parameters.ofForm(body());
    }

    Parameters formOrJson() {
        return hasType(Reply.JSON) ? Parameters.ofJson(json()) : form();
    }

    Parameters queryOrForm() {
        return method().equals("POST") ? form() : query();
    }

    Map<String, Object> json() {
        if (!hasType(Reply.JSON)) {
            throw Refusal.invalidRequest("The Content-Type must be application/json");
        }
        Map<String, Object> object = Json.parse(body());
        if (object == null) {
            throw Refusal.invalidRequest("The body is not a JSON object");
        }
        return object;
    }

    boolean hasType(String type) {
        String header = header("Content-Type");
        return header != null
                && header.split(";", 2)[0].strip().toLowerCase(Locale.ROOT).equals(type);
    }

    private String body() {
        try {
            byte[] bytes = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
            if (bytes.length > MAX_BODY_BYTES) {
                throw new Refusal(413, "invalid_request", "The body is larger than " + MAX_BODY_BYTES + " bytes");
            }
            return new String(bytes, UTF_8);
        } catch (IOException e) {
            throw Refusal.invalidRequest("The body ended early");
        }
    }
}
