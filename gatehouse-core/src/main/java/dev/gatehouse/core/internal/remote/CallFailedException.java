package dev.gatehouse.core.internal.remote;

import dev.gatehouse.core.internal.support.Failures;
import java.net.URI;

/** A call to an issuer brought no usable reply. */
public final class CallFailedException extends RuntimeException {
    private final int status;

    /** The status is 0 when no reply came. */
    CallFailedException(URI address, int status, String problem) {
        super(AddressPolicy.forLog(address) + " " + problem, null, false, false);
        this.status = status;
    }

    /** Returns the reply's HTTP status, or 0 if the failure is of another kind. */
    public static int statusOf(Throwable failure) {
        return Failures.unwrap(failure) instanceof CallFailedException call ? call.status : 0;
    }

    public static String describe(Throwable failure) {
        return Failures.unwrap(failure) instanceof CallFailedException call
                ? String.valueOf(call.getMessage())
                : Failures.describe(failure);
    }
}
