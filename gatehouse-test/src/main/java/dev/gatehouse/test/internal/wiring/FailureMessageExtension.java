package dev.gatehouse.test.internal.wiring;

import dev.gatehouse.test.internal.run.RunningTest;
import java.util.Set;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.opentest4j.AssertionFailedError;

/** Puts the kit's remarks into a failure's own message, which is all that a build's summary shows. */
public final class FailureMessageExtension implements TestExecutionExceptionHandler {

    @Override
    public void handleTestExecutionException(ExtensionContext context, Throwable thrown) throws Throwable {
        RunningTest test = RunningTest.current();
        // Another extension may expect an exception of the app's by its type, so only a failed check is replaced.
        boolean replaceable = thrown instanceof AssertionError
                || (test != null && !test.credentials().isEmpty());
        Set<String> remarks = test == null || !replaceable ? Set.of() : FailureRemarks.about(test, thrown);
        if (remarks.isEmpty()) {
            throw thrown;
        }
        String message = (thrown instanceof AssertionError ? thrown.getMessage() : thrown.toString()) + "\n"
                + String.join("\n", remarks);
        AssertionError explained =
                thrown instanceof AssertionFailedError failed && failed.isExpectedDefined() && failed.isActualDefined()
                        ? new AssertionFailedError(
                                message,
                                failed.getExpected().getValue(),
                                failed.getActual().getValue(),
                                thrown)
                        : new AssertionError(message, thrown);
        explained.setStackTrace(thrown.getStackTrace());
        throw explained;
    }
}
