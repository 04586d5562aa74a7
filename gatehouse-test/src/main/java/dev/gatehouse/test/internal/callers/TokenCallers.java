package dev.gatehouse.test.internal.callers;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.authentication.AppAuthenticators;
import dev.gatehouse.test.internal.authentication.AuthenticationResult;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.run.RunningTest;
import dev.gatehouse.test.internal.run.TestIdentity;

/** Makes a test run as the holder of a token. */
public final class TokenCallers {
    private TokenCallers() {}

    public static void become(RunningTest test, Caller caller) {
        IssuerStubs stubs = IssuerStubs.in(test.context());
        AppAuthenticators authenticators = AppAuthenticators.in(test.context());
        authenticators.obstacle().ifPresent(obstacle -> {
            throw new AssertionError(obstacle);
        });
        IssuedToken credential = stubs.spareTokens().take(caller);
        AuthenticationResult result = credential == null ? null : authenticators.judge(credential);
        // The test that had a spare token before may have revoked it, or withdrawn its key.
        if (credential == null || result == null || result.problem() != null) {
            credential = stubs.mint(caller);
            result = authenticators.judge(credential);
        }
        if (result.problem() != null && !result.undecided() && !credential.isFlawed()) {
            throw new AssertionError(result.problem());
        }
        test.become(new TestIdentity(result.authentication(), credential, result.refusals()));
    }
}
