package dev.gatehouse.test.internal.callers;

import dev.gatehouse.test.WithOAuth2Client;
import dev.gatehouse.test.internal.run.RunningTest;
import java.lang.reflect.AnnotatedElement;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.security.test.context.support.TestExecutionEvent;
import org.springframework.security.test.context.support.WithAnonymousUser;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.support.AbstractTestExecutionListener;

/** Puts an annotation's caller in place, after both of Spring Security's listeners. */
final class CallerListener extends AbstractTestExecutionListener {

    @Override
    public int getOrder() {
        return 11_500;
    }

    @Override
    public void beforeTestMethod(TestContext testContext) {
        setUp(testContext, TestExecutionEvent.TEST_METHOD);
    }

    @Override
    public void beforeTestExecution(TestContext testContext) {
        setUp(testContext, TestExecutionEvent.TEST_EXECUTION);
    }

    private static void setUp(TestContext testContext, TestExecutionEvent event) {
        RunningTest test = RunningTest.current();
        if (test == null) {
            return;
        }
        test.runPending();
        WithOAuth2Client client = nearestClient(testContext);
        if (client != null && client.setupBefore() == event) {
            SecurityContextFactories.requireClientLibrary("@WithOAuth2Client");
            Logins.client(test, client);
        }
    }

    /** Spring Security finds one annotation per test, and this one must combine with the others. */
    private static @Nullable WithOAuth2Client nearestClient(TestContext testContext) {
        AnnotatedElement place = testContext.getTestMethod();
        Class<?> next = testContext.getTestClass();
        while (true) {
            WithOAuth2Client client = AnnotatedElementUtils.findMergedAnnotation(place, WithOAuth2Client.class);
            if (client != null || next == null || AnnotatedElementUtils.hasAnnotation(place, WithAnonymousUser.class)) {
                return client;
            }
            place = next;
            next = TestContextAnnotationUtils.searchEnclosingClass(next) ? next.getEnclosingClass() : null;
        }
    }
}
