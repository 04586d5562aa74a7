package dev.gatehouse.test.internal.wiring;

import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.run.ReactorHooks;
import dev.gatehouse.test.internal.run.RunningTest;
import dev.gatehouse.test.internal.support.Libraries;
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
                // Where FailureMessageExtension does not run, a remark cannot get into the message itself.
                FailureRemarks.about(test, thrown).forEach(remark -> thrown.addSuppressed(new Note(remark)));
            }
        } finally {
            test.end();
            if (stubs != null) {
                stubs.undo();
                stubs.redirects().takeForeignRefusal();
                if (credential != null) {
                    stubs.spareTokens().handBack(credential);
                }
            }
        }
        test.throwIfFailed();
    }

    private static final class Note extends Exception {
        Note(String remark) {
            super(remark, null, false, false);
        }
    }
}
