package dev.gatehouse.spring.internal.request;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The token that a request came with.
 *
 * @param flaw why the request is malformed whatever the token says; null if it is not
 */
public record PresentedToken(
        String token, Carrier carrier, @Nullable String flaw) {
    private static final String BEARER = "Bearer";
    private static final String DPOP = "DPoP";

    /** How the token travelled. */
    public enum Carrier {
        BEARER_HEADER,
        DPOP_HEADER,
        /** In the address, so the answer must not be kept under that address. */
        QUERY,
        /** In a cookie, or in something that a proxy or a resolver may have made of one. Browsers send it unasked. */
        AMBIENT
    }

    /** Returns null when the request has no header with either scheme. */
    public static @Nullable PresentedToken in(List<String> authorizationHeaders) {
        for (String header : authorizationHeaders) {
            boolean dpop = hasScheme(header, DPOP);
            if (dpop || hasScheme(header, BEARER)) {
                return new PresentedToken(
                        header.substring((dpop ? DPOP : BEARER).length()).trim(),
                        dpop ? Carrier.DPOP_HEADER : Carrier.BEARER_HEADER,
                        // A proxy may have judged the other one.
                        authorizationHeaders.size() > 1 ? "the request has more than one Authorization header" : null);
            }
        }
        return null;
    }

    static String withoutBearer(String header) {
        return (hasScheme(header, BEARER) ? header.substring(BEARER.length()) : header).trim();
    }

    private static boolean hasScheme(String header, String scheme) {
        return header.regionMatches(true, 0, scheme, 0, scheme.length())
                && (header.length() == scheme.length() || header.charAt(scheme.length()) <= ' ');
    }

    public boolean dpop() {
        return carrier == Carrier.DPOP_HEADER;
    }

    /** Returns whether CSRF protection can be left out. Another site cannot make a browser send {@code Authorization}. */
    public boolean cannotBeForged(RequestView request) {
        return carrier == Carrier.BEARER_HEADER || dpop() || CrossOriginCheck.objectionTo(request) == null;
    }

    @Override
    public String toString() {
        return carrier + " ******";
    }
}
