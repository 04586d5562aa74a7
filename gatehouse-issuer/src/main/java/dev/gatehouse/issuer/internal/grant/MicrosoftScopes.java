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

    /** The API that the scopes name, if any does. A token is for one API. */
    static @Nullable String resourceOf(List<String> scopes) {
        List<String> resources = scopes.stream()
                .map(QUALIFIED::matcher)
                .filter(Matcher::matches)
                .map(scope -> scope.group(1))
                .distinct()
                .toList();
        if (resources.size() > 1) {
            throw OAuthException.invalidScope("The scopes name more than one API: " + String.join(", ", resources));
        }
        return resources.isEmpty() ? null : resources.get(0);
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

    /** The caller of an access token: its audience is the API, and its scopes are that API's, by their short names. */
    public static Caller forAccessToken(Caller caller) {
        List<String> scopes = CallerParts.of(caller).scopes();
        String resource = resourceOf(scopes);
        if (resource == null) {
            return caller;
        }
        return caller.audience(resource)
                .scopes(scopes.stream()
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
