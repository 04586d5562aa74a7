package dev.gatehouse.spring.internal.testsupport;

/**
 * A place other than the {@code Authorization} header where the app takes tokens.
 *
 * @param name of the cookie, header or query parameter; empty for the app's resolver
 */
public record TokenLocation(Kind kind, String name) {
    public enum Kind {
        COOKIE,
        HEADER,
        QUERY,
        RESOLVER
    }

    @Override
    public String toString() {
        return switch (kind) {
            case COOKIE -> "the cookie " + name;
            case HEADER -> "the header " + name;
            case QUERY -> "the query parameter " + name;
            case RESOLVER -> "the app's resolver";
        };
    }
}
