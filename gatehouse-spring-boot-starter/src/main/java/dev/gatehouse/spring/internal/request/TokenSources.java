package dev.gatehouse.spring.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.spring.internal.config.ConfigurationMistake;
import dev.gatehouse.spring.internal.config.TokenSourceProperties;
import dev.gatehouse.spring.internal.routes.Match;
import dev.gatehouse.spring.internal.testsupport.TokenLocation;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.PathContainer;
import org.springframework.security.core.AuthenticationException;
import org.springframework.util.StringUtils;

/** Finds a request's token: in the {@code Authorization} header, or else in the first configured source that has one. */
public final class TokenSources {
    // RFC 9110's token, which also serves for the names of cookies and parameters.
    private static final Pattern NAME = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");

    private final List<Source> sources = new ArrayList<>();

    /** No matches stands for every request. */
    private record Source(TokenLocation location, List<Match> matches) {
        boolean covers(String method, PathContainer path) {
            return matches.isEmpty() || matches.stream().anyMatch(match -> match.matches(method, path));
        }
    }

    public TokenSources(List<TokenSourceProperties> given) {
        for (TokenSourceProperties properties : given) {
            String key = "token-sources[" + sources.size() + "]";
            TokenLocation location = locationOf(key, properties);
            List<String> matches = Objects.requireNonNullElse(properties.match(), List.of());
            if (matches.isEmpty() && (properties.match() != null || location.kind() == TokenLocation.Kind.QUERY)) {
                throw new SettingException(
                        key + ".match",
                        "Say which requests may carry the token there, such as GET /events. A query needs this, because addresses end up in logs.");
            }
            sources.add(new Source(
                    location,
                    SettingException.blaming(
                            key + ".match",
                            () -> matches.stream().map(Match::parse).toList())));
        }
    }

    private static TokenLocation locationOf(String key, TokenSourceProperties given) {
        List<TokenLocation> named = new ArrayList<>();
        Optional.ofNullable(given.cookie())
                .ifPresent(name -> named.add(new TokenLocation(TokenLocation.Kind.COOKIE, name)));
        Optional.ofNullable(given.header())
                .ifPresent(name -> named.add(new TokenLocation(TokenLocation.Kind.HEADER, name)));
        Optional.ofNullable(given.query())
                .ifPresent(name -> named.add(new TokenLocation(TokenLocation.Kind.QUERY, name)));
        if (named.size() + (given.resolver() ? 1 : 0) != 1) {
            throw new SettingException(
                    key, "Give exactly one of cookie, header, query and resolver: true. Use an entry for each.");
        }
        if (given.resolver()) {
            return new TokenLocation(TokenLocation.Kind.RESOLVER, "");
        }
        TokenLocation location = named.get(0);
        String nameKey = key + "." + location.kind().name().toLowerCase(Locale.ROOT);
        if (!NAME.matcher(location.name()).matches()) {
            throw new SettingException(nameKey, "Give the name alone, in ASCII with no spaces, such as access_token.");
        }
        if (Stream.of(HttpHeaders.AUTHORIZATION, HttpHeaders.COOKIE)
                .anyMatch(name -> name.equalsIgnoreCase(given.header()))) {
            throw new SettingException(
                    nameKey, "The Authorization header is always read. For a cookie, write cookie: NAME.");
        }
        return location;
    }

    /**
     * Returns null if the request has no token.
     *
     * @param resolver asks the app's resolver, which may throw an {@link AuthenticationException}
     */
    public @Nullable PresentedToken find(RequestView request, Supplier<@Nullable String> resolver) {
        PresentedToken presented = PresentedToken.in(request.headers(HttpHeaders.AUTHORIZATION));
        for (int index = 0; presented == null && index < sources.size(); index++) {
            Source source = sources.get(index);
            if (source.covers(request.method(), request.path())) {
                presented = read(source.location(), request, resolver);
            }
        }
        return presented;
    }

    private static @Nullable PresentedToken read(
            TokenLocation location, RequestView request, Supplier<@Nullable String> resolver) {
        Stream<String> found;
        try {
            found = switch (location.kind()) {
                case COOKIE -> request.cookies(location.name()).stream().map(TokenSources::unquoted);
                case HEADER -> request.headers(location.name()).stream().map(PresentedToken::withoutBearer);
                case QUERY -> queryValues(request, location.name()::equals);
                case RESOLVER -> Stream.ofNullable(resolver.get());
            };
        } catch (AuthenticationException refused) {
            // Its message may hold the token.
            return new PresentedToken(
                    "",
                    PresentedToken.Carrier.AMBIENT,
                    location + " threw " + refused.getClass().getName());
        }
        // A cookie is often emptied to sign out.
        List<String> tokens = found.filter(token -> !token.isEmpty()).distinct().toList();
        if (tokens.isEmpty()) {
            return null;
        }
        boolean inQuery = location.kind() == TokenLocation.Kind.QUERY
                || (location.kind() == TokenLocation.Kind.RESOLVER
                        && queryValues(request, name -> true).anyMatch(tokens.get(0)::equals));
        return new PresentedToken(
                tokens.get(0),
                inQuery ? PresentedToken.Carrier.QUERY : PresentedToken.Carrier.AMBIENT,
                // A neighbouring host can plant a second cookie, and a client can add to a proxy's header.
                tokens.size() > 1 ? location + " has more than one value" : null);
    }

    private static String unquoted(String value) {
        return value.length() > 1 && value.startsWith("\"") && value.endsWith("\"")
                ? value.substring(1, value.length() - 1)
                : value;
    }

    /** Not the servlet API's parameters, which would take in a form, and use up the body to do so. */
    private static Stream<String> queryValues(RequestView request, Predicate<String> name) {
        return Stream.of(StringUtils.tokenizeToStringArray(request.rawQuery(), "&"))
                .map(parameter -> parameter.split("=", 2))
                .filter(parts -> parts.length == 2 && name.test(decoded(parts[0])))
                .map(parts -> decoded(parts[1]));
    }

    private static String decoded(String text) {
        try {
            return StringUtils.uriDecode(text, UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return text;
        }
    }

    /** Returns the places that are read on such a request, in their order. */
    public List<TokenLocation> locationsFor(String method, PathContainer path) {
        return sources.stream()
                .filter(source -> source.covers(method, path))
                .map(Source::location)
                .toList();
    }

    /**
     * Returns the app's resolver if a source asks for it, and otherwise null.
     *
     * @param optional for a test slice, which may leave the app's bean out
     */
    public <T> @Nullable T resolverFrom(Supplier<@Nullable T> beans, String typeName, boolean optional) {
        if (sources.stream().noneMatch(source -> source.location().kind() == TokenLocation.Kind.RESOLVER)) {
            return null;
        }
        T resolver = beans.get();
        if (resolver == null && !optional) {
            throw new ConfigurationMistake(
                    "gatehouse.token-sources has resolver: true, and the app has no " + typeName + " bean.",
                    "Add the bean, or remove that entry.");
        }
        return resolver;
    }
}
