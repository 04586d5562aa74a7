package dev.gatehouse.test.internal.issuers;

import com.nimbusds.jwt.JWT;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.springframework.core.env.Environment;

/** Sets up the stub for an app without the starter, from what Boot's own keys reveal. */
final class StockIssuer {
    static final String JWT = "spring.security.oauth2.resourceserver.jwt.";

    private static final Pattern INDEX_STEP = Pattern.compile("\\['?([^\\]']+)'?]");

    private StockIssuer() {}

    static IssuerStub create(IssuerStubs stubs) {
        List<String> audiences = stubs.audiencesOr(stubs.list(JWT + "audiences"));
        List<String> algorithms = stubs.list(Redirects.ALGORITHMS);
        String secret = stubs.environment().getProperty("gatehouse.test.secret");
        return stubs.add(
                "default",
                0,
                new TokenRequirements(audiences, false, Set.of(), true, false, false, List.of()),
                builder -> {
                    builder.rolesClaim(rolesClaim(stubs).toArray(String[]::new));
                    if (secret != null) {
                        builder.secret(secret);
                    }
                    if (!algorithms.isEmpty()) {
                        builder.algorithm(algorithms.get(0));
                    }
                });
    }

    /** Returns the path of the claim that Boot's keys map to {@code ROLE_}; empty if they map none. */
    private static List<String> rolesClaim(IssuerStubs stubs) {
        Environment environment = stubs.environment();
        if (!"ROLE_".equals(environment.getProperty(JWT + "authority-prefix"))) {
            return List.of();
        }
        String name = environment.getProperty(JWT + "authorities-claim-name");
        if (name != null) {
            return List.of(name);
        }
        return stubs.list(JWT + "authorities-claim-expressions").stream()
                .limit(1)
                .flatMap(expression -> INDEX_STEP.matcher(expression).results())
                .map(step -> step.group(1))
                .toList();
    }
}
