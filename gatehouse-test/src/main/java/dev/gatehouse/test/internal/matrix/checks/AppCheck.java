package dev.gatehouse.test.internal.matrix.checks;

import dev.gatehouse.issuer.Flaw;
import org.jspecify.annotations.Nullable;

/** What is checked once for the whole app, worst first. The texts name rows of the table, so they never change. */
public enum AppCheck {
    HMAC_CONFUSION(
            "Token signed with the public key as an HMAC secret",
            "Anyone can forge a token, since the app takes its issuer's public key as an HMAC secret",
            "Allow only the issuer's own algorithm, and never pick the kind of key by the token's header"),
    TRAILING_SLASH(
            "Trailing slash where GET is refused",
            "A slash at the end of the path gets round a route",
            "Trim the slash before Spring Security runs, or not at all, or let the route cover both paths"),
    HEAD(
            "HEAD where GET is refused",
            "HEAD gets round a route, runs the GET handler and shows its headers",
            "Let the route cover HEAD too, or leave the method out of it"),
    FOREIGN_ORIGIN(
            "Foreign origin with credentials",
            "A page on any site may call the app with its user's cookies and read the answer",
            "List the allowed origins, or do not allow credentials"),
    ID_TOKEN(
            "ID token as an access token",
            "The provider's ID token, which every client gets, works as an access token",
            "Check the audience, and the token's type if the provider marks it"),
    COOKIE(
            "Cookie from a bearer request",
            "One request with a token gives a cookie that signs the caller in, whatever becomes of the token",
            "Make the filter chain stateless, so that it saves no security context in a session"),
    RECENTLY_EXPIRED(
            "Token expired 15 minutes ago",
            "A token that expired 15 minutes ago still works",
            "Allow a clock skew of a minute or so"),
    NO_EXPIRY(
            "Token with no expiry",
            "A token without exp works for ever",
            "Require the claim, as with new JwtClaimValidator<>(\"exp\", Objects::nonNull)"),
    QUERY_TOKEN(
            "Token in the query",
            "A token works in the query, from where it reaches logs and browser histories",
            "Take tokens from a header, or from the query only on the paths that need it");

    private final String text;
    private final String risk;
    private final String fix;

    AppCheck(String text, String risk, String fix) {
        this.text = text;
        this.risk = risk;
        this.fix = fix;
    }

    public String risk() {
        return risk;
    }

    public String fix() {
        return fix;
    }

    /** Returns the flaw whose acceptance would explain this check's too. */
    public @Nullable Flaw explainedBy() {
        return switch (this) {
            case HMAC_CONFUSION -> Flaw.BAD_SIGNATURE;
            case ID_TOKEN -> Flaw.WRONG_AUDIENCE;
            case RECENTLY_EXPIRED, NO_EXPIRY -> Flaw.EXPIRED;
            default -> null;
        };
    }

    @Override
    public String toString() {
        return text;
    }
}
