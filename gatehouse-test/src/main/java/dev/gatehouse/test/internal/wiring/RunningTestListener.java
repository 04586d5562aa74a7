package dev.gatehouse.test.internal.wiring;

import dev.gatehouse.test.internal.authentication.AppAuthenticators;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.run.ReactorHooks;
import dev.gatehouse.test.internal.run.RunningTest;
import dev.gatehouse.test.internal.support.Libraries;
import java.util.LinkedHashSet;
import java.util.Set;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.support.AbstractTestExecutionListener;

/** Opens a {@link RunningTest} before Spring Security's listeners run, and cleans up after them. */
final class RunningTestListener extends AbstractTestExecutionListener {
    private static final String TEST = RunningTest.class.getName();

    @Override
    public int getOrder() {
        return 9_500;
    }

    @Override
    public void beforeTestMethod(TestContext testContext) {
        if (Libraries.REACTOR) {
            ReactorHooks.install();
        }
        testContext.setAttribute(TEST, RunningTest.begin(testContext));
    }

    @Override
    public void afterTestMethod(TestContext testContext) {
        if (!(testContext.removeAttribute(TEST) instanceof RunningTest test)) {
            return;
        }
        IssuerStubs stubs = testContext.hasApplicationContext() ? IssuerStubs.find(test.context()) : null;
        IssuedToken credential = test.credential();
        Throwable thrown = testContext.getTestException();
        try {
            if (thrown != null) {
                explain(test, thrown, stubs != null);
            }
        } finally {
            test.end();
            if (stubs != null) {
                stubs.undo();
                if (credential != null) {
                    stubs.spareTokens().handBack(credential);
                }
            }
        }
        test.throwIfFailed();
    }

    /** Adds to a failure what the kit knows that may have caused it. */
    private static void explain(RunningTest test, Throwable thrown, boolean enabled) {
        Set<String> remarks = new LinkedHashSet<>(test.notes());
        if (enabled) {
            AppAuthenticators authenticators = AppAuthenticators.in(test.context());
            for (IssuedToken credential : test.credentials()) {
                String refusal = credential.isFlawed()
                        ? null
                        : authenticators.judge(credential).problem();
                if (refusal != null) {
                    remarks.add(refusal);
                }
            }
        }
        remarks.forEach(remark -> thrown.addSuppressed(new Note(remark)));
    }

    private static final class Note extends Exception {
        Note(String remark) {
            super(remark, null, false, false);
        }
    }
}
