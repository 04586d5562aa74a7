package dev.gatehouse.issuer;

import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Who a token is for. Immutable: each method returns a new caller, so one can be shared and varied.
 *
 * <pre>{@code
 * Caller alice = Caller.user("alice").scopes("write:posts").roles("author").claim("tenant", "acme");
 * Caller batch = Caller.client("batch").scopes("read:posts");
 *
 * String good = issuer.issue(alice);
 * String expired = issuer.issue(alice.flaw(Flaw.EXPIRED));
 * }</pre>
 *
 * <p>A token is written in layers, each over the one before: the provider's usual claims, the issuer's default claims,
 * this caller's claims, then its scopes, roles and audience, then {@link #withoutClaim}, and last its flaw.
 */
public sealed interface Caller permits ImmutableCaller {

    /** A person, named by {@code sub}. */
    static Caller user(String subject) {
        return ImmutableCaller.ofUser(subject);
    }

    /** A machine that acts for itself, as after the client-credentials grant. */
    static Caller client(String clientId) {
        return ImmutableCaller.ofClient(clientId);
    }

    /** Names the client that acts for this user, in the provider's claim for it, such as {@code azp}. */
    Caller clientId(String clientId);

    /** Replaces the scopes. They are written as the provider writes them. */
    Caller scopes(String... scopes);

    /** Replaces the roles. They are written where the provider really puts them. */
    Caller roles(String... roles);

    /**
     * Sets a top-level claim.
     *
     * @param value text, a number, a boolean, null, or a map, collection or array of these; an {@code Instant} or
     *     {@code Date} becomes seconds since 1970, and a {@code URI}, {@code URL}, {@code UUID} or enum becomes text
     */
    Caller claim(String name, @Nullable Object value);

    /** Sets several claims, as {@link #claim} does. */
    Caller claims(Map<String, ?> claims);

    /** Leaves a top-level claim out, even one such as {@code exp} that every token has. */
    Caller withoutClaim(String name);

    /** Sets a member of the token's header, or leaves it out if the value is null. It does not change the signing. */
    Caller header(String name, @Nullable Object value);

    /** Replaces the issuer's audience. */
    Caller audience(String... audience);

    /** Picks an issuer by the app's name for it. The test kit reads this; a {@link TestIssuer} does not. */
    Caller issuer(String name);

    /** Fills {@code {tenant}} in the issuer's URI. */
    Caller tenant(String tenant);

    /** Sets the time until the token expires. A negative one gives a token that expired that long ago. */
    Caller lifetime(Duration lifetime);

    /** Makes the token wrong in one way. */
    Caller flaw(Flaw flaw);

    /** Makes the token a random string, whose claims only introspection reveals. */
    Caller opaque();

    /** Binds the token to a DPoP key (RFC 9449). */
    Caller boundTo(DpopKey key);

    /** Binds the token to a TLS client certificate (RFC 8705). */
    Caller boundTo(X509Certificate certificate);
}
