package dev.gatehouse.test.internal.wiring;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.authentication.AppAuthenticators;
import dev.gatehouse.test.internal.authentication.AuthenticationResult;
import dev.gatehouse.test.internal.issuers.IssuerStub;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.run.IssuedToken;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/** What a developer needs once the app is up: each issuer's console, and a request that works. */
final class DevelopmentBanner {
    private DevelopmentBanner() {}

    static String of(ApplicationContext context, IssuerStubs stubs) {
        StringBuilder text =
                new StringBuilder("\nGatehouse: the development issuer stands in for this app's issuers.\n");
        Caller caller = Caller.user(context.getEnvironment().getProperty("gatehouse.test.dev.subject", "dev"))
                .scopes(stubs.list("gatehouse.test.dev.scopes").toArray(String[]::new))
                .roles(stubs.list("gatehouse.test.dev.roles").toArray(String[]::new));
        for (IssuerStub stub : stubs.trusted()) {
            text.append("\n  Issuer " + stub.name() + "\n  Console: "
                            + stub.issuer().url() + "/\n  ")
                    .append(request(context, stubs.mint(caller.issuer(stub.name()))))
                    .append('\n');
        }
        return text.toString();
    }

    private static String request(ApplicationContext context, IssuedToken token) {
        AuthenticationResult result = AppAuthenticators.in(context).judge(token);
        if (result.problem() != null && !result.undecided()) {
            return result.problem();
        }
        return token.isBound()
                ? "This issuer's tokens need a DPoP proof for each request, which curl cannot make."
                : "curl -H " + quoted("Authorization: " + token.authorization()) + " "
                        + quoted(address(context.getEnvironment()));
    }

    private static String address(Environment environment) {
        boolean tls = environment.getProperty("server.ssl.enabled", Boolean.class, true)
                && Stream.of("bundle", "key-store", "certificate")
                        .anyMatch(key -> environment.containsProperty("server.ssl." + key));
        String path = Stream.of("server.servlet.context-path", "spring.mvc.servlet.path", "spring.webflux.base-path")
                .map(key -> StringUtils.trimTrailingCharacter(environment.getProperty(key, ""), '/'))
                .collect(Collectors.joining());
        return (tls ? "https" : "http") + "://localhost:" + environment.getProperty("local.server.port", "8080") + path
                + "/";
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }
}
