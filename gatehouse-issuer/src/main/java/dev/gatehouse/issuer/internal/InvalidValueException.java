package dev.gatehouse.issuer.internal;

/** A value that a user gave cannot be used. Over HTTP this is a 400, and any other exception is the issuer's fault. */
public final class InvalidValueException extends IllegalArgumentException {
    public InvalidValueException(String message) {
        super(message);
    }
}
