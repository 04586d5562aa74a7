package dev.gatehouse.test.internal.wiring;

import dev.gatehouse.test.internal.authentication.AppAuthenticators;
import dev.gatehouse.test.internal.authentication.AuthenticationResult;
import dev.gatehouse.test.internal.authentication.FailureMessages;
import dev.gatehouse.test.internal.issuers.IssuerStub;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.run.RunningTest;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.opentest4j.TestAbortedException;
import org.springframework.security.access.AccessDeniedException;

/** What the kit knows that may have caused a test's failure. */
final class FailureRemarks {
    private FailureRemarks() {}

    /** Returns none if the failure has been explained before, or is only a skipped test. */
    static Set<String> about(RunningTest test, Throwable thrown) {
        Set<String> remarks = new LinkedHashSet<>();
        if (thrown instanceof TestAbortedException || !test.beginExplaining()) {
            return remarks;
        }
        List<Throwable> causes = Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .toList();
        String said =
                causes.stream().map(Throwable::getMessage).map(String::valueOf).collect(Collectors.joining("\n"));
        remarks.addAll(test.notes());
        IssuerStubs stubs = test.hasContext() ? IssuerStubs.find(test.context()) : null;
        if (stubs != null) {
            Map<IssuedToken, String> denied = test.deniedRequests();
            IssuedToken own = test.credential();
            if (own != null && causes.stream().anyMatch(AccessDeniedException.class::isInstance)) {
                denied.putIfAbsent(own, "A call");
            }
            AppAuthenticators authenticators = AppAuthenticators.in(test.context());
            for (IssuedToken credential : test.credentials()) {
                AuthenticationResult result = credential.isFlawed() ? null : authenticators.judge(credential);
                if (authenticators.hasMockedDecoder()) {
                    remarks.add(FailureMessages.mocked(credential));
                } else if (result != null && result.problem() != null) {
                    remarks.add(result.problem());
                } else if (result != null && result.authentication() != null && denied.containsKey(credential)) {
                    remarks.add(FailureMessages.forbidden(denied.get(credential), credential, result.authentication()));
                }
            }
            if (stubs.redirects().takeForeignRefusal() || involvesTheIssuer(stubs, causes, said)) {
                Optional.ofNullable(FailureMessages.redirected(stubs)).ifPresent(remarks::add);
            }
        }
        remarks.removeIf(said::contains);
        return remarks;
    }

    private static boolean involvesTheIssuer(IssuerStubs stubs, List<Throwable> causes, String said) {
        IssuerStub stub = stubs.stockIfCreated();
        return stub != null
                && (said.contains(stub.issuer().url().toString())
                        || causes.stream()
                                .anyMatch(cause ->
                                        cause.getClass().getName().startsWith("org.springframework.security.oauth2.")));
    }
}
