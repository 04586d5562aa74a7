package dev.gatehouse.spring.internal.config;

import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.issuer.IssuerOptions;
import dev.gatehouse.core.internal.issuer.IssuerSettings;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.boot.convert.DurationUnit;

/**
 * The keys under {@code gatehouse.issuers.NAME}.
 *
 * @param issuerUri Exact iss claim of the issuer's tokens. May hold one {tenant}.
 * @param provider Preset: keycloak, auth0, entra, entra-b2c, google, okta, cognito, firebase, supabase or zitadel.
 * @param audiences Names of this API in the aud claim. One must match.
 * @param ignoreAudience Whether to accept tokens that were meant for any API.
 * @param discoveryUri Address of the issuer's metadata, where it does not follow from issuer-uri.
 * @param jwkSetUri Address of the issuer's keys.
 * @param publicKeyLocation File, resource or text of a public key: PEM, certificate or JWK.
 * @param secret HMAC secret of at least 32 bytes.
 * @param secretEncoding How the secret is written.
 * @param decryptionKeyLocation File, resource or text of the private key that opens encrypted tokens.
 * @param allowPlainHttp Whether the issuer may be called over plain HTTP at a host that is not loopback.
 * @param allowMissingIssuer Whether JWTs with no iss claim are this issuer's. Needs secret, public-key-location or jwk-set-uri.
 * @param bearerTokenLocation File with a token to send with calls for discovery and keys. Read at each call.
 * @param algorithms Signature algorithms to accept; all that the keys allow if not set.
 * @param requireAtJwt Whether a JWT's typ header must be at+jwt (RFC 9068), which no ID token has.
 * @param clockSkew How far the issuer's clock may be off. At most 10 minutes.
 * @param nameClaims Claims that name the caller. The first one present is used.
 * @param authorities Claims that become authorities, in place of the preset's roles.
 * @param requiredClaims Accepted values by claim path.
 * @param tenants Allowed values of {tenant}. Without them, a TenantPolicy bean decides.
 * @param introspection How to ask the issuer about opaque tokens.
 * @param sslBundle SSL bundle for every call to this issuer.
 * @param logoutAudiences Client ids whose back-channel logout tokens are accepted.
 * @param dpop Whether tokens may or must come with a DPoP proof.
 */
public record IssuerProperties(
        @Nullable String issuerUri,
        @Nullable String provider,
        @DefaultValue List<String> audiences,
        boolean ignoreAudience,
        @Nullable String discoveryUri,
        @Nullable String jwkSetUri,
        @Nullable String publicKeyLocation,
        @Nullable String secret,
        @DefaultValue("text") SecretEncoding secretEncoding,
        @Nullable String decryptionKeyLocation,
        boolean allowPlainHttp,
        boolean allowMissingIssuer,
        @Nullable String bearerTokenLocation,
        @DefaultValue List<String> algorithms,
        boolean requireAtJwt,

        @DefaultValue("60s") @DurationUnit(ChronoUnit.SECONDS)
        Duration clockSkew,

        @DefaultValue List<String> nameClaims,
        @Nullable List<AuthorityProperties> authorities,
        @DefaultValue Map<String, List<String>> requiredClaims,
        @DefaultValue List<String> tenants,
        @Nullable IntrospectionProperties introspection,
        @Nullable String sslBundle,
        @DefaultValue List<String> logoutAudiences,
        @DefaultValue("off") IssuerSettings.Dpop dpop)
        implements IssuerOptions {

    public IssuerProperties {
        audiences = List.copyOf(audiences);
        algorithms = List.copyOf(algorithms);
        nameClaims = List.copyOf(nameClaims);
        authorities = authorities == null ? null : List.copyOf(authorities);
        tenants = List.copyOf(tenants);
        logoutAudiences = List.copyOf(logoutAudiences);
        Map<String, List<String>> claims = new LinkedHashMap<>(requiredClaims);
        claims.replaceAll((path, values) -> List.copyOf(values));
        requiredClaims = Collections.unmodifiableMap(claims);
    }

    /**
     * One claim that becomes authorities.
     *
     * @param claim Path of the claim, such as realm_access.roles.
     * @param prefix Text to put before each name, such as ROLE_.
     * @param letterCase Case to change each name to.
     * @param delimiter Text at which a string claim is split, or none to keep it whole. A space if not set.
     */
    public record AuthorityProperties(
            @DefaultValue("") String claim,
            @DefaultValue("") String prefix,
            @Name("case") @DefaultValue("keep") AuthorityMapping.LetterCase letterCase,
            @Nullable String delimiter)
            implements Authority {}

    /**
     * Introspection.
     *
     * @param clientId This API's client id at the issuer.
     * @param clientSecret This API's client secret at the issuer.
     * @param uri Address of the introspection endpoint; found by discovery if not set.
     * @param tokenPrefix What this issuer's opaque tokens start with. Needed when several issuers introspect.
     * @param cacheTtl How long a reply is reused. Never beyond the token's expiry.
     * @param jwts Whether the issuer's JWTs are introspected too, in place of being verified by their signature.
     */
    public record IntrospectionProperties(
            @Nullable String clientId,
            @Nullable String clientSecret,
            @Nullable String uri,
            @Nullable String tokenPrefix,

            @DefaultValue("0s") @DurationUnit(ChronoUnit.SECONDS)
            Duration cacheTtl,

            boolean jwts)
            implements Introspection {

        @Override
        public String toString() {
            return "IntrospectionProperties[" + clientId + "]";
        }
    }

    @Override
    public String toString() {
        return "IssuerProperties[" + issuerUri + "]";
    }
}
