package dev.gatehouse.test.internal.run;

/**
 * A part of a request in which an app takes tokens.
 *
 * @param prefix what goes before the token, such as a scheme and a space
 */
public record TokenCarrier(Kind kind, String name, String prefix) {
    /** Stands for whatever the app's own resolver reads. */
    public static final TokenCarrier RESOLVER = new TokenCarrier(Kind.HEADER, "", "");

    public enum Kind {
        HEADER,
        COOKIE,
        QUERY
    }
}
