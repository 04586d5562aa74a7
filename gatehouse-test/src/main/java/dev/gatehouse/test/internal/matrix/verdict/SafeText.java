package dev.gatehouse.test.internal.matrix.verdict;

import com.nimbusds.jwt.JWT;
import java.util.List;
import java.util.regex.Pattern;
import org.springframework.core.NestedExceptionUtils;

/** Makes what an app or a test wrote fit for a message: short, on one line, and with no token in it. */
public final class SafeText {
    private static final int LONGEST_LINE = 400;
    private static final Pattern JWT = Pattern.compile("eyJ[\\w.-]*");
    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Cc}\\p{Cf}\\p{Z}]+");
    /** Spring's messages spell out whole signatures, which would crowd out the part that helps. */
    private static final Pattern PACKAGE = Pattern.compile("(?<![\\w.-])([a-z]+\\.){2,12}(?=[A-Z])");

    private SafeText() {}

    /** Hides every JWT, and also the start of one that was cut short. */
    public static String withoutTokens(String text) {
        return JWT.matcher(text).replaceAll("[token]");
    }

    public static String line(String text) {
        return cut(
                SPACE.matcher(withoutTokens(cut(text, 10 * LONGEST_LINE)))
                        .replaceAll(" ")
                        .strip(),
                LONGEST_LINE);
    }

    public static String cut(String text, int characters) {
        return text.codePointCount(0, text.length()) <= characters
                ? text
                : text.substring(0, text.offsetByCodePoints(0, characters)) + "...";
    }

    /** Names the first few, and counts the rest. */
    public static String some(List<String> names, int most) {
        return names.size() <= most
                ? String.join(", ", names)
                : String.join(", ", names.subList(0, most)) + " and " + (names.size() - most) + " more";
    }

    static String describe(Throwable failure) {
        Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
        String message = cause.getMessage();
        return cause.getClass().getSimpleName()
                + (message == null ? "" : ": " + PACKAGE.matcher(message).replaceAll(""));
    }
}
