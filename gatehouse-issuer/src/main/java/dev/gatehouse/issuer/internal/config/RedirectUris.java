package dev.gatehouse.issuer.internal.config;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Set;

/** Which addresses a browser may be sent back to. */
public final class RedirectUris {
    private static final Set<String> SCRIPT_SCHEMES = Set.of("javascript", "vbscript", "data", "blob", "file", "about");

    private RedirectUris() {}

    /** Absolute, with no fragment (RFC 6749, section 3.1.2), and not a way to run script in the issuer's pages. */
    public static boolean isValid(String text) {
        try {
            URI uri = new URI(text);
            return uri.isAbsolute()
                    && uri.getRawFragment() == null
                    && !SCRIPT_SCHEMES.contains(uri.getScheme().toLowerCase(Locale.ROOT));
        } catch (URISyntaxException e) {
            return false;
        }
    }

    /** Only a realm file can register an address that ends in a wildcard. */
    static boolean matches(String registered, String uri) {
        if (!registered.endsWith("*")) {
            return withoutLoopbackPort(registered).equals(withoutLoopbackPort(uri));
        }
        String start = registered.substring(0, registered.length() - 1);
        // After a bare host name, the wildcard stands for a path, and not for more of the name.
        start += start.matches("[\\w.+-]+://[^/]*[^/:]") ? "/" : "";
        String address = uri.split("\\?", 2)[0];
        return suitsWildcard(URI.create(uri)) && (address.startsWith(start) || start.equals(address + "/"));
    }

    /** A user name or a step upwards could lead a browser away from the part that matched. */
    private static boolean suitsWildcard(URI uri) {
        return !String.valueOf(uri.getRawAuthority()).contains("@")
                && !String.valueOf(uri.getPath()).matches("(?s).*[/\\\\]\\.\\.([/\\\\;].*)?");
    }

    /** Native apps listen on whichever port is free (RFC 8252, section 7.3). */
    private static String withoutLoopbackPort(String uri) {
        return uri.replaceFirst("^(http://(?:127\\.0\\.0\\.1|\\[::1])):\\d+(?=[/?]|$)", "$1");
    }
}
