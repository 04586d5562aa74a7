package dev.gatehouse.test.internal.authentication.probe;

import dev.gatehouse.test.internal.run.TokenCarrier;
import dev.gatehouse.test.internal.run.TokenCarrier.Kind;
import dev.gatehouse.test.internal.support.LibraryInternals;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;

/** Guesses where an app's own resolver looks for a token, from the names in its code. The resolver then confirms one. */
public final class ResolverProbe {
    static final int MAX_NAMES = 50;
    private static final Pattern NAME = Pattern.compile("[A-Za-z][\\w.-]{1,63}");

    private ResolverProbe() {}

    /** Returns none for Spring's own resolver with its default header. The query comes last, as it does for an app. */
    public static List<TokenCarrier> candidates(Object resolver) {
        if (LibraryInternals.isMockitoSubclass(resolver)) {
            return List.of();
        }
        List<String> names = CodeConstants.of(resolver).texts().stream()
                .flatMap(text -> NAME.matcher(text).results().map(MatchResult::group))
                .filter(name -> !name.equalsIgnoreCase(HttpHeaders.AUTHORIZATION))
                .distinct()
                .limit(MAX_NAMES)
                .toList();
        Stream<Function<String, TokenCarrier>> forms = Stream.of(
                name -> new TokenCarrier(Kind.HEADER, HttpHeaders.AUTHORIZATION, name + " "),
                name -> new TokenCarrier(Kind.HEADER, name, ""),
                name -> new TokenCarrier(Kind.HEADER, name, "Bearer "),
                name -> new TokenCarrier(Kind.COOKIE, name, ""),
                name -> new TokenCarrier(Kind.QUERY, name, ""));
        return forms.flatMap(form -> names.stream().map(form)).toList();
    }
}
