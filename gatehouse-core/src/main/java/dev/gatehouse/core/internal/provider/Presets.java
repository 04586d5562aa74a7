package dev.gatehouse.core.internal.provider;

import static dev.gatehouse.core.RefusalCode.WRONG_TOKEN_TYPE;
import static dev.gatehouse.core.internal.authorities.AuthorityMapping.roles;
import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.claims.ClaimPath;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The providers. To add one, add an entry here. */
public final class Presets {
    private static final Preset PLAIN = new Preset("plain");
    private static final String GOOGLE = "https://accounts.google.com";

    private static final List<Preset> ALL = List.of(
            preset("keycloak", it -> {
                // Not azp: a user's token can lack sub, and all such users would share their client's name.
                it.nameClaims = List.of("sub", "client_id", "clientId");
                it.roles = audiences -> Stream.concat(
                                Stream.of(roles("realm_access", "roles")),
                                audiences.stream().map(audience -> roles("resource_access", audience, "roles")))
                        .toList();
                it.tokenCheck = token -> {
                    Object type = token.claims().getOrDefault("typ", "Bearer");
                    token.require(
                            type.equals("Bearer") || type.equals("DPoP"),
                            WRONG_TOKEN_TYPE,
                            () -> "expected the typ claim \"Bearer\" or \"DPoP\", got " + quote(type));
                };
            }),
            preset("auth0", it -> {
                it.jwkSetUri = issuer -> issuer.startsWith("https://") ? issuer + ".well-known/jwks.json" : null;
                it.permissions = List.of(
                        new AuthorityMapping(ClaimPath.of("permissions"), "", AuthorityMapping.LetterCase.KEEP, null));
                it.issuerCheck = (issuer, discovers) -> issuer.startsWith("https://") && !issuer.endsWith("/")
                        ? "Auth0's iss ends in a slash. Add one."
                        : null;
            }),
            preset("entra", it -> {
                it.discoveryUri = Entra::discoveryUri;
                it.namesInMetadata = Entra::namesInMetadata;
                // sub differs from one application to the next.
                it.nameClaims = List.of("oid", "sub", "azp", "appid");
                it.tokenIdClaim = "uti";
                it.roles = audiences -> List.of(roles("roles"));
                it.issuerCheck = (issuer, discovers) -> Entra.mistakeIn(issuer);
                it.tokenCheck = Entra::checkTenant;
                it.warning = Entra::groupOverage;
            }),
            preset(
                    "entra-b2c",
                    it -> it.issuerCheck = (issuer, discovers) ->
                            discovers && issuer.startsWith("https://") && !issuer.contains("/tfp/")
                                    ? "B2C keeps its keys per policy, which this issuer does not name. Also set discovery-uri to https://NAME"
                                            + ".b2clogin.com/NAME.onmicrosoft.com/POLICY/v2.0/.well-known/openid-configuration."
                                    : null),
            preset("google", it -> {
                it.issuerFromAudiences = audiences -> GOOGLE;
                it.otherSpelling = issuer -> swapStart(issuer, GOOGLE, "accounts.google.com");
                it.jwkSetUri = issuer -> GOOGLE.equals(issuer) || issuer.equals("accounts.google.com")
                        ? "https://www.googleapis.com/oauth2/v3/certs"
                        : null;
            }),
            preset("okta", it -> {
                // sub may be the login, which can change.
                it.nameClaims = List.of("uid", "sub", "cid", "client_id");
                it.headerTypes = Set.of("jwt", "at+jwt", "okta-internal-at+jwt");
                it.roles = audiences -> List.of(roles("groups"));
                it.issuerCheck = (issuer, discovers) -> issuer.startsWith("https://") && !issuer.contains("/oauth2/")
                        ? "This is Okta's org server, whose access tokens are for Okta alone. Use a custom authorization"
                                + " server, such as https://DOMAIN/oauth2/default."
                        : null;
                it.tokenCheck = token -> token.require(
                        token.key() != null || token.claims().containsKey("aud"),
                        WRONG_TOKEN_TYPE,
                        () -> "the introspection reply has no aud, which marks a refresh token");
            }),
            preset("cognito", it -> {
                it.otherSpelling = issuer -> swapStart(issuer, "https://cognito-idp.", "https://issuer-cognito-idp.");
                it.jwkSetUri =
                        issuer -> issuer.startsWith("https://cognito-idp.") ? issuer + "/.well-known/jwks.json" : null;
                it.audienceClaims = List.of("client_id", "aud");
                it.roles = audiences -> List.of(roles("cognito:groups"));
                it.tokenCheck = token -> token.require(
                        "access".equals(token.claims().get("token_use")),
                        WRONG_TOKEN_TYPE,
                        () -> "expected token_use \"access\", got "
                                + quote(token.claims().get("token_use")));
            }),
            preset("firebase", it -> {
                it.issuerFromAudiences = audiences ->
                        audiences.size() == 1 ? "https://securetoken.google.com/" + audiences.get(0) : null;
                it.nameClaims = List.of("sub");
            }),
            preset("supabase", it -> {
                it.jwkSetUri = issuer -> issuer.startsWith("https://") ? issuer + "/.well-known/jwks.json" : null;
                it.sessionClaim = "session_id";
                it.roles = audiences -> List.of(roles("app_metadata", "roles"));
                it.userEditableClaims = Set.of("user_metadata");
            }),
            preset("zitadel", it -> {
                // Not the claim with no project id: any client can ask for our audience, and bring its own project's
                // roles.
                it.roles = audiences -> audiences.stream()
                        .map(project -> roles("urn:zitadel:iam:org:project:" + project + ":roles"))
                        .toList();
                it.tokenCheck = token -> token.require(
                        !token.isJwt() || token.claims().containsKey("jti"),
                        WRONG_TOKEN_TYPE,
                        () -> "the token has no jti, which marks an ID token");
            }));

    private Presets() {}

    /** Returns plain OpenID Connect for null. Throws {@link IllegalArgumentException} for an unknown name. */
    public static Preset named(@Nullable String id) {
        if (id == null) {
            return PLAIN;
        }
        return ALL.stream()
                .filter(preset -> preset.id.equalsIgnoreCase(id))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "Use one of " + String.join(", ", ids()) + ", or leave it out for plain OpenID Connect."));
    }

    public static List<String> ids() {
        return ALL.stream().map(Preset::id).toList();
    }

    private static Preset preset(String id, Consumer<Preset> facts) {
        Preset preset = new Preset(id);
        facts.accept(preset);
        return preset;
    }

    private static @Nullable String swapStart(String text, String one, String other) {
        if (text.startsWith(one)) {
            return other + text.substring(one.length());
        }
        return text.startsWith(other) ? one + text.substring(other.length()) : null;
    }
}
