package dev.gatehouse.test.internal.callers;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.WithJwt;
import dev.gatehouse.test.WithOpaqueToken;
import dev.gatehouse.test.internal.issuers.IssuerStub;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;

/** What {@code @WithJwt} and {@code @WithOpaqueToken} both say, and the caller that it describes. */
record TokenAttributes(
        String file,
        String subject,
        String client,
        List<String> scopes,
        List<String> roles,
        String claims,
        List<String> audience,
        String issuer,
        String tenant,
        List<Flaw> flaws) {

    /** What held for a copied token only where and when it was issued. */
    private static final Set<String> RENEWED = Set.of("iss", "iat", "nbf", "exp", "cnf");

    static TokenAttributes of(WithJwt given) {
        return new TokenAttributes(
                given.value(),
                given.subject(),
                given.client(),
                List.of(given.scopes()),
                List.of(given.roles()),
                given.claims(),
                List.of(given.audience()),
                given.issuer(),
                given.tenant(),
                List.of(given.flaw()));
    }

    static TokenAttributes of(WithOpaqueToken opaque) {
        return new TokenAttributes(
                opaque.value(),
                opaque.subject(),
                opaque.client(),
                List.of(opaque.scopes()),
                List.of(opaque.roles()),
                opaque.claims(),
                List.of(opaque.audience()),
                opaque.issuer(),
                opaque.tenant(),
                List.of(opaque.flaw()));
    }

    Caller caller(ApplicationContext context) {
        if (flaws.size() > 1) {
            throw new IllegalArgumentException("A token has at most one flaw, so that a test shows which one the app"
                    + " caught. This one has " + flaws);
        }
        Map<String, @Nullable Object> given = ClaimsJson.readFile(file);
        Object fileIssuer = given.get("iss");
        given.keySet().removeAll(RENEWED);
        given.putAll(ClaimsJson.readAttribute("claims", claims));

        Caller caller = identify(given);
        if (!scopes.isEmpty()) {
            given.keySet().removeAll(Set.of("scope", "scp"));
        }
        caller = caller.claims(given)
                .scopes(scopes.toArray(String[]::new))
                .roles(roles.toArray(String[]::new))
                .audience(audience.toArray(String[]::new));
        if (fileIssuer instanceof String iss) {
            caller = from(iss, caller, IssuerStubs.in(context));
        }
        caller = issuer.isEmpty() ? caller : caller.issuer(issuer);
        caller = tenant.isEmpty() ? caller : caller.tenant(tenant);
        return flaws.isEmpty() ? caller : caller.flaw(flaws.get(0));
    }

    /** Names the caller, and takes out of the claims what would contradict the attributes. */
    private Caller identify(Map<String, @Nullable Object> given) {
        if (!client.isEmpty()) {
            given.keySet().removeAll(IssuerStub.CLIENT_CLAIMS);
        }
        if (!subject.isEmpty()) {
            given.remove("sub");
        }
        String user = subject.isEmpty() && given.get("sub") instanceof String sub ? sub : subject;
        if (!user.isEmpty()) {
            return client.isEmpty() ? Caller.user(user) : Caller.user(user).clientId(client);
        }
        if (!client.isEmpty()) {
            return Caller.client(client);
        }
        // A copied machine token may have no subject at all.
        return !file.isEmpty() && given.get("client_id") instanceof String machine
                ? Caller.client(machine).withoutClaim("sub")
                : Caller.user("user");
    }

    /** Picks the configured issuer, and its tenant, that a copied token came from. */
    private Caller from(String iss, Caller caller, IssuerStubs stubs) {
        for (IssuerStub stub : stubs.trusted()) {
            String form = Pattern.quote(stub.issuer().issuerUri()).replace("{tenant}", "\\E([^/]+)\\Q");
            Matcher match = Pattern.compile(form).matcher(iss);
            if (match.matches() && (issuer.isEmpty() || issuer.equals(stub.name()))) {
                Caller placed = caller.issuer(stub.name());
                return match.groupCount() == 0 ? placed : placed.tenant(match.group(1));
            }
        }
        return caller;
    }
}
