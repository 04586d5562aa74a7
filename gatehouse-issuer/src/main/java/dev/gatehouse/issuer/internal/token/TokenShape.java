package dev.gatehouse.issuer.internal.token;

import dev.gatehouse.issuer.internal.CallerParts;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an issuer's tokens say of a caller: by a provider's habits, or by the mappers of a realm file. */
public interface TokenShape {
    /** Writes over the registered claims, which are there already. */
    void writeAccessClaims(Map<String, @Nullable Object> claims, CallerParts caller, long issuedAt);

    /** What an ID token says of the user. */
    Map<String, @Nullable Object> idClaims(CallerParts caller);

    /** What the userinfo endpoint says of an access token's user, or null if the user cannot be told. */
    @Nullable
    Map<String, @Nullable Object> userInfo(Map<String, @Nullable Object> accessClaims, List<String> scopes);

    String subject(CallerParts caller);

    /** The lifetime of access tokens, for a caller that sets none. */
    Duration lifetime(CallerParts caller);

    @Nullable
    String headerType(CallerParts caller);

    /** The scopes that the token endpoint reports. */
    List<String> grantedScopes(CallerParts caller);
}
