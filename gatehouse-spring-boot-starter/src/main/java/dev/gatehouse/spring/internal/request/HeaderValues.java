package dev.gatehouse.spring.internal.request;

import java.util.function.Predicate;

/** Spring's firewall checks each header value by a regular expression, which for a token is half a request's time. */
public final class HeaderValues {
    private HeaderValues() {}

    /** Returns the same rule, made quick for printable ASCII, all of which it allows. */
    public static Predicate<String> quick(Predicate<String> springsRule) {
        return value -> (value != null && isPrintableAscii(value)) || springsRule.test(value);
    }

    private static boolean isPrintableAscii(String value) {
        for (int index = 0; index < value.length(); index++) {
            char character = value.charAt(index);
            if (character < ' ' || character > '~') {
                return false;
            }
        }
        return true;
    }
}
