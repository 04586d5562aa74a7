package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.table.TableNames;
import java.util.regex.Pattern;
import org.springframework.util.Assert;

/**
 * A {@code [METHOD] pattern} of endpoints to leave out. Only {@code *} and {@code **} are wildcards: were
 * {@code {id}} one too, excluding {@code /posts/{id}} would silently take {@code /posts/drafts} with it.
 */
public record Exclusion(String text, Pattern names) {
    private static final Pattern SHAPE = Pattern.compile("([A-Z]+ )?/.*");
    private static final Pattern PIECE = Pattern.compile("\\{[^/]*}|/\\*\\*(?=/|$)|.");

    static Exclusion of(String pattern) {
        String text = TableNames.endpoint(pattern);
        Assert.isTrue(
                SHAPE.matcher(text).matches(),
                () -> "The exclusion \"" + pattern + "\" is not of the form \"/docs/**\" or \"GET /docs/**\".");
        StringBuilder regex = new StringBuilder(text.startsWith("/") ? "[A-Z]+ " : "");
        PIECE.matcher(text)
                .results()
                .forEach(piece -> regex.append(
                        switch (piece.group()) {
                            case "/**" -> "(?:/.*)?";
                            case "*" -> "[^/]*";
                            default -> Pattern.quote(piece.group());
                        }));
        return new Exclusion(text, Pattern.compile(regex.toString()));
    }

    /** Whether this text, as an exclusion, would also cover other endpoints, present and future. */
    static boolean hasWildcard(String text) {
        return PIECE.matcher(text).results().anyMatch(piece -> piece.group().matches("/?\\*+"));
    }

    boolean covers(AppEndpoint endpoint) {
        return names.matcher(endpoint.method() + " " + endpoint.path().plain()).matches()
                || names.matcher(TableNames.endpoint(endpoint.name())).matches();
    }
}
