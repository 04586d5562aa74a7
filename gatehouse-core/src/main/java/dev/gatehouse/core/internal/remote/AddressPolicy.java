package dev.gatehouse.core.internal.remote;

import dev.gatehouse.core.internal.support.Text;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.regex.Pattern;

/** Which addresses an issuer may be called at. */
public final class AddressPolicy {
    // Decided on the text alone: a name that happens to resolve to loopback today proves nothing.
    private static final Pattern LOOPBACK =
            Pattern.compile("localhost|\\[::1]|127(\\.\\d{1,3}){3}", Pattern.CASE_INSENSITIVE);

    private AddressPolicy() {}

    public static boolean isHttp(String text) {
        return text.startsWith("https://") || text.startsWith("http://");
    }

    /** Throws {@link IllegalArgumentException} for an address that is malformed or open to eavesdroppers. */
    public static URI check(String text, boolean allowPlainHttp) {
        URI address;
        try {
            address = new URI(text);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("This is not a valid address: " + e.getReason() + ".");
        }
        if (address.getHost() == null
                && String.valueOf(address.getRawAuthority()).contains("_")) {
            throw new IllegalArgumentException(
                    "Java's HTTP client cannot call a host name with an underscore. Give the host a name with none,"
                            + " such as a network alias in Docker Compose.");
        }
        if (!isHttp(text.toLowerCase(Locale.ROOT)) || address.getHost() == null || address.getRawUserInfo() != null) {
            throw new IllegalArgumentException(
                    "Give an address that starts with https:// and a host name, with no user or password.");
        }
        if (isPlain(address)
                && !allowPlainHttp
                && !LOOPBACK.matcher(address.getHost()).matches()) {
            throw new IllegalArgumentException(
                    "Over plain HTTP, anyone on the path to " + address.getHost()
                            + " could forge tokens. Use https, or set allow-plain-http: true on the issuer inside a network that you trust.");
        }
        return address;
    }

    /** For an address that a document lists. A remote issuer must not be able to point the app at its own loopback. */
    static URI checkListed(String text, URI document, boolean allowPlainHttp) {
        if (!isPlain(document) && text.toLowerCase(Locale.ROOT).startsWith("http://") && !allowPlainHttp) {
            throw new IllegalArgumentException("It leads from https to plain HTTP.");
        }
        return check(text, allowPlainHttp);
    }

    /** A redirect never leads from https to plain HTTP, and never to an address that could not be configured. */
    static boolean allowsRedirect(URI from, URI to, boolean allowPlainHttp) {
        try {
            return !isPlain(check(to.toString(), allowPlainHttp)) || isPlain(from);
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    static boolean isPlain(URI address) {
        return "http".equalsIgnoreCase(address.getScheme());
    }

    /** Leaves out the query, which may hold a credential. */
    public static String forLog(URI address) {
        return Text.escape(origin(address) + address.getRawPath());
    }

    static String origin(URI address) {
        return address.getScheme() + "://" + address.getRawAuthority();
    }

    static String withoutTrailingSlash(String text) {
        return text.endsWith("/") ? text.substring(0, text.length() - 1) : text;
    }
}
