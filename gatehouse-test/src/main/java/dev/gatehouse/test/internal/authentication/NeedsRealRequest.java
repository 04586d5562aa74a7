package dev.gatehouse.test.internal.authentication;

/** The app refused a token after it had looked at the made-up request, so a real request may fare better. */
@SuppressWarnings("serial")
final class NeedsRealRequest extends RuntimeException {
    final RuntimeException refusal;

    NeedsRealRequest(RuntimeException refusal) {
        super(refusal);
        this.refusal = refusal;
    }
}
