package dev.gatehouse.issuer.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import dev.gatehouse.issuer.internal.JsonValues;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP request to one issuer.
 *
 * @param origin the scheme, host and port that the client used
 * @param prefix the part of the path that names the issuer
 * @param pathTenant the tenant that the path names
 */
public record EndpointRequest(
        HttpExchange exchange,

        String origin,
        String prefix,
        @Nullable PathTenant pathTenant) {
    public static final int MAX_BODY_BYTES = 256 * 1024;
    public static final String FORM = "application/x-www-form-urlencoded";

    /** A tenant, with the {@code iss} of its tokens. The default tenant also owns what names no tenant. */
    public record PathTenant(String name, String iss, boolean isDefault) {}

    public @Nullable String tenant() {
        return pathTenant == null ? null : pathTenant.name;
    }

    public String method() {
        return exchange.getRequestMethod();
    }

    public String path() {
        return exchange.getRequestURI().getRawPath();
    }

    /** The address that was called, with no query. */
    public String address() {
        return origin + path();
    }

    /** The issuer's address as this client reaches it, with no slash at the end. */
    public String base() {
        return origin + prefix;
    }

    /** A tenant's path serves that tenant alone, as a real issuer would. The root serves all. Null is the default one. */
    public boolean servesTenant(@Nullable String owner) {
        return pathTenant == null || (owner == null ? pathTenant.isDefault : owner.equals(pathTenant.name));
    }

    public boolean servesToken(Map<String, @Nullable Object> claims) {
        return pathTenant == null || pathTenant.iss.equals(claims.get("iss"));
    }

    /** Schemes are not compared, since a proxy may end TLS. */
    public boolean isCrossOrigin() {
        String from = header("Origin");
        return from != null && !from.endsWith("://" + header("Host"));
    }

    public @Nullable String header(String name) {
        return exchange.getRequestHeaders().getFirst(name);
    }

    public List<String> headers(String name) {
        return exchange.getRequestHeaders().getOrDefault(name, List.of());
    }

    /** The values of the cookies whose names start with this text. */
    public List<String> cookiesStartingWith(String name) {
        return headers("Cookie").stream()
                .flatMap(header -> Arrays.stream(header.split(";", -1)))
                .map(String::strip)
                .filter(cookie -> cookie.startsWith(name))
                .map(cookie -> cookie.substring(cookie.indexOf('=') + 1))
                .toList();
    }

    /** What follows the scheme in the Authorization header, if it has that scheme. */
    public @Nullable String authorization(String scheme) {
        String header = header("Authorization");
        boolean matches = header != null && header.regionMatches(true, 0, scheme + " ", 0, scheme.length() + 1);
        return header != null && matches ? header.substring(scheme.length()).strip() : null;
    }

    public Parameters query() {
        return Parameters.ofForm(exchange.getRequestURI().getRawQuery());
    }

    /** Reads the body, which can be done once. */
    public Parameters form() {
        if (!hasType(FORM)) {
            throw OAuthException.invalidRequest("The Content-Type must be " + FORM);
        }
        return Parameters.ofForm(body());
    }

    public Parameters formOrJson() {
        return hasType(EndpointResponse.JSON) ? Parameters.ofJson(json()) : form();
    }

    public Parameters queryOrForm() {
        return method().equals("POST") ? form() : query();
    }

    public Map<String, Object> json() {
        if (!hasType(EndpointResponse.JSON)) {
            throw OAuthException.invalidRequest("The Content-Type must be application/json");
        }
        Map<String, Object> object = JsonValues.parse(body());
        if (object == null) {
            throw OAuthException.invalidRequest("The body is not a JSON object");
        }
        return object;
    }

    public boolean hasType(String type) {
        String header = header("Content-Type");
        return header != null
                && header.split(";", 2)[0].strip().toLowerCase(Locale.ROOT).equals(type);
    }

    private String body() {
        try {
            byte[] bytes = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
            if (bytes.length > MAX_BODY_BYTES) {
                throw new OAuthException(
                        413, "invalid_request", "The body is larger than " + MAX_BODY_BYTES + " bytes");
            }
            return new String(bytes, UTF_8);
        } catch (IOException e) {
            throw OAuthException.invalidRequest("The body ended early");
        }
    }
}
