package dev.gatehouse.core.internal.claims;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One issuer's rules for the claims that do not change with time. JWTs and introspection replies meet the same ones.
 *
 * @param audiences empty only when the audience is ignored
 */
public record ClaimRules(
        String issuer,
        List<String> audienceClaims,
        Set<String> audiences,
        Map<ClaimPath, Set<String>> requiredClaims,
        List<ClaimPath> nameClaims) {

    public static final String LOGOUT_EVENT = TokenKinds.LOGOUT_EVENT;
    private static final List<String> STRING_CLAIMS = List.of("iss", "sub", "jti");

    /** Returns the caller's name. The JWT's own claims may show a user that an introspection reply leaves out. */
    public String check(Map<String, Object> claims, Map<String, Object> jwtClaims) {
        checkTypes(claims);
        TokenKinds.refuseRefreshAndLogoutTokens(claims, issuer);
        if (!audiences.isEmpty()) {
            checkAudience(claims);
        }
        requiredClaims.forEach((path, accepted) -> {
            List<String> actual = texts(path.find(claims));
            if (Collections.disjoint(accepted, actual)) {
                throw new BadTokenException(
                        RefusalCode.CLAIM_MISMATCH, issuer, path + ": " + Text.mismatch(accepted, actual));
            }
        });
        return CallerNames.find(nameClaims, claims, jwtClaims, issuer);
    }

    private void checkAudience(Map<String, Object> claims) {
        // Cognito's client_id stands in for aud. It must not outvote an aud where this API has an address to compare.
        List<String> names = claims.containsKey("aud") && audiences.stream().anyMatch(name -> name.contains(":"))
                ? List.of("aud")
                : audienceClaims;
        List<String> actual = new ArrayList<>();
        for (String claim : names) {
            addTexts(claims.get(claim), actual);
        }
        if (Collections.disjoint(audiences, actual)) {
            throw new BadTokenException(
                    RefusalCode.AUDIENCE_MISMATCH,
                    issuer,
                    String.join(" or ", names) + ": " + Text.mismatch(audiences, actual));
        }
    }

    private void checkTypes(Map<String, Object> claims) {
        for (String name : STRING_CLAIMS) {
            Object value = claims.get(name);
            // Some issuers write a numeric id. A fraction has no one spelling, so it cannot name anything.
            if (value != null && !(value instanceof String) && !(value instanceof Long)) {
                throw new BadTokenException(
                        RefusalCode.TOKEN_MALFORMED, issuer, "the " + name + " claim is not a string");
            }
        }
        Object audience = claims.getOrDefault("aud", "");
        if (!(audience instanceof String
                || (audience instanceof List<?> items && items.stream().allMatch(String.class::isInstance)))) {
            throw new BadTokenException(
                    RefusalCode.TOKEN_MALFORMED, issuer, "the aud claim is not a string or an array of strings");
        }
    }

    private static List<String> texts(List<Object> values) {
        List<String> texts = new ArrayList<>();
        values.forEach(value -> addTexts(value, texts));
        return texts;
    }

    /** A string is never split here: "not admin" must not pass for "admin". */
    private static void addTexts(@Nullable Object value, List<String> texts) {
        if (value instanceof List<?> items) {
            items.forEach(item -> addTexts(item, texts));
        } else if (value instanceof Map<?, ?> object) {
            object.forEach((name, detail) -> {
                if (!Objects.equals(detail, false)) {
                    addTexts(name, texts);
                }
            });
        } else if (value != null) {
            texts.add(value.toString());
        }
    }
}
