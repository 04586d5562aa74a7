package dev.gatehouse.test.internal.issuers;

import java.util.List;
import java.util.Set;

/**
 * What the app asks of one issuer's tokens, as far as it matters after the stub is set up.
 *
 * @param ignoresAudience whether the app says that it takes any audience on purpose
 * @param requiredClaims the names of the top-level claims that the stub fills in because the app requires them
 */
record TokenRequirements(
        List<String> audiences,
        boolean ignoresAudience,
        Set<String> requiredClaims,
        boolean introspects,
        boolean requiresDpop,
        boolean requiresAtJwt,
        List<String> logoutAudiences) {}
