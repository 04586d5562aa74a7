package dev.gatehouse.issuer.internal.grant;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.http.OAuthException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Microsoft's scopes name their API: {@code api://posts/read} asks for the scope read at the audience api://posts. */
public final class MicrosoftScopes {
    private static final String DEFAULT = ".default";
    private static final Pattern QUALIFIED = Pattern.compile("(\\w+://.+|.+(?=/\\.default$))/([^/]+)");

    /** The scope that a new API registration usually gets. */
    private static final String USUAL_SCOPE = "user_impersonation";

    private MicrosoftScopes() {}

    static void requireOneResource(List<String> scopes) {
        if (resourcesOf(scopes).size() > 1) {
            throw OAuthException.invalidScope("The scopes name more than one API: " + resourcesOf(scopes));
        }
    }

    /** The API that the scopes name, if any does. */
    static @Nullable String resourceOf(List<String> scopes) {
        return resourcesOf(scopes).stream().findFirst().orElse(null);
    }

    private static List<String> resourcesOf(List<String> scopes) {
        return scopes.stream()
                .map(QUALIFIED::matcher)
                .filter(Matcher::matches)
                .map(scope -> scope.group(1))
                .distinct()
                .toList();
    }

    /** A limit may list a scope with or without its API. */
    static boolean isAllowedBy(List<String> limit, String scope) {
        return nameOf(scope).equals(DEFAULT) || limit.contains(nameOf(scope));
    }

    /** Adds what {@code .default} stands for: those of the configured scopes that can belong to its API. */
    static List<String> withDefaults(List<String> asked, List<String> configured) {
        String resource = resourceOf(asked);
        if (resource == null || !asked.contains(resource + "/" + DEFAULT)) {
            return asked;
        }
        Stream<String> defaults = (configured.isEmpty() ? List.of(USUAL_SCOPE) : configured)
                .stream()
                        .filter(scope -> !AccessRequest.OPENID_SCOPES.contains(scope))
                        .map(scope -> QUALIFIED.matcher(scope).matches() ? scope : resource + "/" + scope)
                        .filter(scope -> scope.equals(resource + "/" + nameOf(scope)));
        return Stream.concat(asked.stream(), defaults).distinct().toList();
    }

    /**
     * The caller of an access token, whose scopes are the API's by their short names. The API is its audience, unless the
     * request, the client or the issuer names others: Entra's own v2 tokens name an API by its client id instead.
     */
    public static Caller forAccessToken(Caller caller, List<String> namedAudience) {
        List<String> scopes = CallerParts.of(caller).scopes();
        String resource = resourceOf(scopes);
        if (resource == null) {
            return caller;
        }
        Caller addressed =
                namedAudience.isEmpty() || namedAudience.contains(resource) ? caller.audience(resource) : caller;
        return addressed.scopes(scopes.stream()
                .filter(scope -> !AccessRequest.OPENID_SCOPES.contains(scope))
                .map(MicrosoftScopes::nameOf)
                .filter(name -> !name.equals(DEFAULT))
                .toArray(String[]::new));
    }

    private static String nameOf(String scope) {
        Matcher qualified = QUALIFIED.matcher(scope);
        return qualified.matches() ? qualified.group(2) : scope;
    }
}
