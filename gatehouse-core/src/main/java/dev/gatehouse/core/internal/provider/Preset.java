package dev.gatehouse.core.internal.provider;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.claims.ClaimPath;
import dev.gatehouse.core.internal.keys.VerificationKey;
import dev.gatehouse.core.internal.support.BadTokenException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What differs from plain OpenID Connect at one provider. {@link Presets} fills these in once, at class load. */
public final class Preset {
    final String id;
    Function<List<String>, @Nullable String> issuerFromAudiences = audiences -> null;
    Function<String, @Nullable String> otherSpelling = issuer -> null;
    Function<String, @Nullable String> jwkSetUri = issuer -> null;
    Function<String, @Nullable String> discoveryUri = issuer -> null;
    Function<String, List<String>> namesInMetadata = issuer -> List.of();
    List<String> audienceClaims = List.of("aud");
    List<String> nameClaims = List.of("sub", "client_id", "azp");
    String tokenIdClaim = "jti";
    String sessionClaim = "sid";
    Set<String> headerTypes = Set.of("jwt", "at+jwt");
    Function<List<String>, List<AuthorityMapping>> roles = audiences -> List.of();
    List<AuthorityMapping> permissions = List.of();
    Set<String> userEditableClaims = Set.of();
    IssuerCheck issuerCheck = (issuer, needsDiscovery) -> null;
    TokenCheck tokenCheck = token -> {};
    Function<Map<String, Object>, @Nullable String> warning = claims -> null;

    Preset(String id) {
        this.id = id;
    }

    /** Finds a mistake in {@code issuer-uri} that would refuse every token. */
    @FunctionalInterface
    interface IssuerCheck {
        @Nullable
        String mistakeIn(String issuerUri, boolean needsDiscovery);
    }

    /** Refuses what the provider signs that is not an access token for this issuer. */
    @FunctionalInterface
    interface TokenCheck {
        void check(Token token);
    }

    /**
     * A token that its issuer has vouched for.
     *
     * @param key the one that signed it; null for an introspection reply
     */
    public record Token(
            String issuer,
            String issuerUri,
            @Nullable String tenant,
            Map<String, Object> claims,
            boolean isJwt,
            @Nullable VerificationKey key) {

        void require(boolean holds, RefusalCode code, Supplier<String> explanation) {
            if (!holds) {
                throw new BadTokenException(code, issuer, explanation.get());
            }
        }
    }

    public String id() {
        return id;
    }

    public @Nullable String issuerFromAudiences(List<String> audiences) {
        return issuerFromAudiences.apply(audiences);
    }

    /** Returns every {@code iss} that means this issuer, the configured one first. */
    public List<String> spellings(String issuerUri) {
        String other = otherSpelling.apply(issuerUri);
        return other == null ? List.of(issuerUri) : List.of(issuerUri, other);
    }

    public @Nullable String jwkSetUri(String issuerUri) {
        return jwkSetUri.apply(issuerUri);
    }

    public @Nullable String discoveryUri(String issuerUri) {
        return discoveryUri.apply(issuerUri);
    }

    /** Returns what else the provider's metadata may call this issuer. No token is accepted under these names. */
    public List<String> namesInMetadata(String issuerUri) {
        return namesInMetadata.apply(issuerUri);
    }

    public List<String> audienceClaims() {
        return audienceClaims;
    }

    public List<String> nameClaims() {
        return nameClaims;
    }

    public String tokenIdClaim() {
        return tokenIdClaim;
    }

    public String sessionClaim() {
        return sessionClaim;
    }

    public Set<String> headerTypes() {
        return headerTypes;
    }

    public List<AuthorityMapping> roles(List<String> audiences) {
        return roles.apply(audiences);
    }

    public List<AuthorityMapping> permissions() {
        return permissions;
    }

    public boolean isUserEditable(ClaimPath path) {
        String top = path.names().get(0);
        return userEditableClaims.contains(top) || (top.equals("*") && !userEditableClaims.isEmpty());
    }

    public @Nullable String mistakeIn(String issuerUri, boolean needsDiscovery) {
        return issuerCheck.mistakeIn(issuerUri, needsDiscovery);
    }

    public void check(Token token) {
        tokenCheck.check(token);
    }

    /** Returns what an operator should know about an accepted token, if anything. */
    public @Nullable String warning(Map<String, Object> claims) {
        return warning.apply(claims);
    }
}
