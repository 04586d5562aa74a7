package dev.gatehouse.okhttp;

import java.util.regex.Pattern;
import okhttp3.HttpUrl;

/** Checks the addresses that tokens and secrets may be sent to. */
final class Addresses {
    private static final Pattern LOOPBACK = Pattern.compile("localhost|::1|127(\\.\\d{1,3}){3}");

    private Addresses() {}

    /** The messages leave the text out, since a mistaken argument may be a secret. */
    static HttpUrl parse(String text, String what) {
        HttpUrl url = HttpUrl.parse(text);
        if (url == null) {
            throw new IllegalArgumentException(what + " is not an address that starts with https:// or http://.");
        }
        if (!url.username().isEmpty() || !url.password().isEmpty()) {
            throw new IllegalArgumentException(what + " must not hold a user name or a password.");
        }
        return url;
    }

    static HttpUrl parseOrigin(String text) {
        HttpUrl url = parse(text, "An origin");
        HttpUrl origin = originOf(url);
        if (!url.equals(origin) || url.host().contains("*")) {
            throw new IllegalArgumentException("An origin is a scheme, one host and a port, with no path, query or"
                    + " wildcard: the token goes to every path there. Check the one given for " + origin);
        }
        return origin;
    }

    static HttpUrl originOf(HttpUrl url) {
        return new HttpUrl.Builder()
                .scheme(url.scheme())
                .host(url.host())
                .port(url.port())
                .build();
    }

    static void requireHttpsOrLoopback(HttpUrl url) {
        if (!url.isHttps() && !LOOPBACK.matcher(url.host()).matches()) {
            throw new IllegalArgumentException("Tokens would travel unencrypted to " + originOf(url)
                    + ". Use https, or call allowPlainHttp() on a network that you trust.");
        }
    }
}
