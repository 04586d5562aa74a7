package dev.gatehouse.spring.internal.testsupport;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a stand-in must know to mint tokens for one configured issuer.
 *
 * @param issuerUri as configured or as the preset knows it; may hold {@code {tenant}}
 * @param audiences empty when the audience is ignored
 * @param tenants empty when there is no {@code {tenant}}, or when a policy bean decides
 * @param algorithms empty unless narrowed
 * @param roleClaim the path of the first claim that {@code authorities} maps to {@code ROLE_}, one name per step, where
 *     {@code *} is any member; empty when there is none
 * @param requiredClaims the accepted values by claim path, one name per step
 */
public record ConfiguredIssuer(
        String name,
        String issuerUri,
        @Nullable String provider,
        List<String> audiences,
        List<String> tenants,
        List<String> algorithms,
        List<String> roleClaim,
        Map<List<String>, List<String>> requiredClaims,
        boolean usesSecret,
        boolean introspects,
        @Nullable String tokenPrefix,
        boolean decrypts,
        boolean requiresAtJwt,
        boolean requiresDpop,
        List<String> logoutAudiences) {}
