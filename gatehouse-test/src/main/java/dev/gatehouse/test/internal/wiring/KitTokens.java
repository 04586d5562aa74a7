package dev.gatehouse.test.internal.wiring;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.test.Tokens;
import dev.gatehouse.test.internal.authentication.AppAuthenticators;
import dev.gatehouse.test.internal.callers.TokenCallers;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.issuers.StarterBridge;
import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.run.RunningTest;
import java.net.URI;
import java.util.function.Consumer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;

/** The {@link Tokens} bean. */
record KitTokens(IssuerStubs stubs, AppAuthenticators authenticators) implements Tokens {

    @Override
    public String issue(Caller caller) {
        return remember(stubs.of(caller).mint(caller)).token();
    }

    @Override
    public Consumer<HttpHeaders> bearer(Caller caller) {
        String token = issue(caller);
        return headers -> headers.setBearerAuth(token);
    }

    @Override
    public Consumer<HttpHeaders> dpop(Caller caller, HttpMethod method, String url) {
        IssuedToken credential = remember(stubs.of(caller).mintBound(caller));
        URI uri = URI.create(url);
        return headers -> credential.addTo(headers, method, uri);
    }

    @Override
    public String logoutToken(Caller caller) {
        return stubs.of(caller).logoutToken(caller);
    }

    @Override
    public void use(Caller caller) {
        TokenCallers.become(RunningTest.required(), caller);
    }

    @Override
    public String current() {
        RunningTest test = RunningTest.current();
        IssuedToken credential = test == null ? null : test.credential();
        if (credential == null) {
            throw new IllegalStateException("This thread runs no test with @WithJwt, @WithOpaqueToken or"
                    + " @CallerSource. Add one of them, or call use(caller) or issue(caller).");
        }
        return credential.token();
    }

    @Override
    public TestIssuer issuer(String name) {
        return stubs.named(name).issuer();
    }

    @Override
    public void refreshKeys() {
        StarterBridge starter = stubs.starter();
        if (starter != null) {
            starter.refreshKeys();
        } else {
            // Spring's decoders have no refresh of their own, but fetch again for every key id that they do not know.
            authenticators.judge(stubs.mint(Caller.user("key-refresh").flaw(Flaw.UNKNOWN_KEY)));
        }
    }

    private static IssuedToken remember(IssuedToken credential) {
        RunningTest test = RunningTest.current();
        if (test != null) {
            test.remember(credential);
        }
        return credential;
    }
}
