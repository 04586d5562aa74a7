package dev.gatehouse.spring.internal.request;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The token in a request's {@code Authorization} header. The query and the body are never read: tokens there end up in
 * logs.
 *
 * @param repeated whether the request has more than one such header, in which case a proxy may have judged another
 */
public record PresentedToken(String token, boolean dpop, boolean repeated) {
    private static final String BEARER = "Bearer";
    private static final String DPOP = "DPoP";

    /** Returns null when the request has no header with either scheme. */
    public static @Nullable PresentedToken in(List<String> authorizationHeaders) {
        for (String header : authorizationHeaders) {
            boolean dpop = hasScheme(header, DPOP);
            if (dpop || hasScheme(header, BEARER)) {
                return new PresentedToken(
                        header.substring((dpop ? DPOP : BEARER).length()).trim(),
                        dpop,
                        authorizationHeaders.size() > 1);
            }
        }
        return null;
    }

    private static boolean hasScheme(String header, String scheme) {
        return header.regionMatches(true, 0, scheme, 0, scheme.length())
                && (header.length() == scheme.length() || header.charAt(scheme.length()) <= ' ');
    }

    @Override
    public String toString() {
        return (dpop ? DPOP : BEARER) + " ******";
    }
}
