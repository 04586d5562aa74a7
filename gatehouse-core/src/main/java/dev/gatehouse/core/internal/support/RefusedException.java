package dev.gatehouse.core.internal.support;

import dev.gatehouse.core.Refusal;

/** A refusal on its way up. It has no stack trace, because anyone on the network can cause one. */
public abstract sealed class RefusedException extends RuntimeException permits BadTokenException, UnavailableException {
    private final transient Refusal refusal;

    RefusedException(Refusal refusal) {
        super(refusal.toString(), null, false, false);
        this.refusal = refusal;
    }

    public Refusal refusal() {
        return refusal;
    }
}
