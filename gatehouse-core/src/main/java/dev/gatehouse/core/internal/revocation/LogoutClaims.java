package dev.gatehouse.core.internal.revocation;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.claims.ClaimRules;
import dev.gatehouse.core.internal.claims.Validity;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.token.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a back-channel logout token asks for: the end of one session, or else of all of a subject's. */
public record LogoutClaims(
        @Nullable String sessionId, @Nullable String subject, Instant issuedAt) {

    /** Follows section 2.6 of OpenID Connect Back-Channel Logout 1.0, for a token whose signature is verified. */
    public static LogoutClaims check(
            Map<String, Object> claims, Set<String> audiences, Instant now, Duration skew, String issuer) {
        Validity validity = Validity.of(claims, issuer).requireExpiry(issuer);
        validity.check(now, skew, issuer);
        List<?> addressees =
                claims.get("aud") instanceof List<?> many ? many : Collections.singletonList(claims.get("aud"));
        // As for an ID token, an audience that is not trusted spoils it.
        if (addressees.isEmpty() || !addressees.stream().allMatch(audiences::contains)) {
            throw new BadTokenException(
                    RefusalCode.AUDIENCE_MISMATCH,
                    issuer,
                    "expected every aud to be in " + quote(audiences) + ", got " + quote(addressees));
        }
        if (!(claims.get("events") instanceof Map<?, ?> events && events.get(ClaimRules.LOGOUT_EVENT) instanceof Map)) {
            throw new BadTokenException(
                    RefusalCode.WRONG_TOKEN_TYPE, issuer, "the token has no back-channel logout event");
        }
        if (claims.containsKey("nonce")) {
            throw new BadTokenException(RefusalCode.WRONG_TOKEN_TYPE, issuer, "a logout token must not have a nonce");
        }
        String sessionId = Json.string(claims, "sid");
        String subject = Json.string(claims, "sub");
        Instant issuedAt = validity.issuedAt();
        if (issuedAt == null || Json.string(claims, "jti") == null || (sessionId == null && subject == null)) {
            throw new BadTokenException(
                    RefusalCode.TOKEN_MALFORMED, issuer, "a logout token needs iat, jti, and sid or sub");
        }
        return new LogoutClaims(sessionId, subject, issuedAt);
    }

    /** Dated by the token itself, so that sending it again ends no newer token. */
    public List<Revocation> toRevocations(String iss) {
        List<Revocation> revocations = new ArrayList<>();
        try {
            if (sessionId != null) {
                revocations.add(new Revocation(Revocation.Kind.LOGOUT, iss, sessionId, issuedAt.getEpochSecond()));
            }
            if (subject != null) {
                Revocation.Kind kind = sessionId == null ? Revocation.Kind.SUBJECT : Revocation.Kind.SESSIONLESS;
                revocations.add(new Revocation(kind, iss, subject, issuedAt.getEpochSecond()));
            }
        } catch (IllegalArgumentException e) {
            throw new BadTokenException(
                    RefusalCode.TOKEN_MALFORMED, "the logout token's sid or sub is empty or too long");
        }
        return revocations;
    }
}
