package dev.gatehouse.okhttp;

import java.io.IOException;

/**
 * The user's session is over, and trying again will not help: show the sign-in screen. A network or an issuer that is
 * down is never reported with this type.
 */
public final class SignInRequiredException extends IOException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception. Keep tokens out of the message. */
    public SignInRequiredException(String message) {
        super(message);
    }
}
