package dev.gatehouse.core;

import org.jspecify.annotations.Nullable;

/** A revocation was not stored, because the store is full or cannot be reached. Trying again is safe. */
public final class RevocationFailedException extends RuntimeException {

    /** Makes one with a message that names the cause. */
    public RevocationFailedException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
