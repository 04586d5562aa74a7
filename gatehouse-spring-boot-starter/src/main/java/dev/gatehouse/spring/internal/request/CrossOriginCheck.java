package dev.gatehouse.spring.internal.request;

import static dev.gatehouse.core.internal.support.Text.quote;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * Stops another site from acting with a token that the browser adds by itself. Browsers say where a request comes from
 * in {@code Sec-Fetch-Site} and {@code Origin}, which no page can set. A request with neither is not from a browser.
 */
public final class CrossOriginCheck {
    private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS");

    // Not same-site, which includes every other host and port under the same domain.
    private static final Set<String> OWN_SITES = Set.of("same-origin", "none");

    private static final Pattern ORIGIN_OF_URL =
            Pattern.compile("(https?|wss?)://([^/?#]+?)(?::(\\d+))?(?:[/?#].*)?", Pattern.DOTALL);

    private CrossOriginCheck() {}

    /** Returns why a token that came unasked must not count on this request, or null if it may. */
    public static @Nullable String objectionTo(RequestView request) {
        if (SAFE_METHODS.contains(request.method()) && !isWebSocketHandshake(request)) {
            return null;
        }
        List<String> sites = request.headers("Sec-Fetch-Site");
        List<String> origins = request.headers(HttpHeaders.ORIGIN);
        boolean own = sites.isEmpty()
                ? origins.stream().allMatch(origin -> isOriginOf(request.url(), origin))
                : OWN_SITES.containsAll(sites);
        return own || corsAllowsCredentials(request, origins)
                ? null
                : "the request has Origin " + quote(origins) + " and Sec-Fetch-Site " + quote(sites)
                        + ", and was sent to "
                        + quote(request.url().replaceFirst("(?s)^(\\w+://[^/?#]*).*", "$1"))
                        + "; to allow that origin, list it in gatehouse.cors with allow-credentials";
    }

    /** A handshake is a GET, but CORS does not keep the page from using the connection. */
    private static boolean isWebSocketHandshake(RequestView request) {
        return !request.headers("Sec-WebSocket-Version").isEmpty()
                || request.headers(HttpHeaders.UPGRADE).stream()
                        .anyMatch(value -> value.toLowerCase(Locale.ROOT).contains("websocket"));
    }

    /** An https page may call what the app sees as http, since a proxy may have ended TLS. The reverse is refused. */
    private static boolean isOriginOf(String url, String origin) {
        Matcher own = ORIGIN_OF_URL.matcher(url.toLowerCase(Locale.ROOT));
        Matcher page = ORIGIN_OF_URL.matcher(origin.toLowerCase(Locale.ROOT));
        return own.matches()
                && page.matches()
                && own.group(2).equals(page.group(2))
                && portOf(own).equals(portOf(page))
                && (isSecure(page) || !isSecure(own));
    }

    private static boolean isSecure(Matcher url) {
        return url.group(1).equals("https") || url.group(1).equals("wss");
    }

    /** Returns nothing for the scheme's default. */
    private static String portOf(Matcher url) {
        String port = url.group(3);
        return port == null || port.equals(isSecure(url) ? "443" : "80") ? "" : port;
    }

    /** The chain's CORS filter has run, so its verdict stands in the response, wherever its rules came from. */
    private static boolean corsAllowsCredentials(RequestView request, List<String> origins) {
        return origins.size() == 1
                // Any page can give itself this origin, by way of a sandboxed frame.
                && !origins.get(0).equals("null")
                && origins.get(0).equals(request.responseHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN))
                && "true".equals(request.responseHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_CREDENTIALS));
    }
}
