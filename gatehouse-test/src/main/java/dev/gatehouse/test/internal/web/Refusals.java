package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.run.RunningTest;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;

/** Notes the refusals that may explain a failure later, on either stack. */
final class Refusals {
    private Refusals() {}

    static void note(
            ApplicationContext context,
            @Nullable RunningTest test,
            @Nullable String authorization,
            String request,
            int status) {
        IssuerStubs stubs = authorization == null || status < 401 ? null : IssuerStubs.find(context);
        if (stubs == null) {
            return;
        }
        IssuedToken credential = test == null ? null : test.find(authorization);
        if (test != null && credential != null && status == 403) {
            test.denied(credential, request);
        } else if (credential == null && (status == 401 || status >= 500)) {
            stubs.redirects().foreignTokenRefused();
        }
    }
}
