package dev.gatehouse.spring.internal.access;

import org.jspecify.annotations.Nullable;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.core.AuthenticationException;

/** Recognises Spring Security's denials among the exceptions that a handler throws. */
public final class Denials {
    private static final int MAX_CAUSES = 32;

    private Denials() {}

    /** Returns the first security exception among the causes, or null. */
    public static @Nullable RuntimeException in(Throwable thrown) {
        Throwable cause = thrown;
        for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++) {
            if (cause instanceof AccessDeniedException || cause instanceof AuthenticationException) {
                return (RuntimeException) cause;
            }
            cause = cause.getCause();
        }
        return null;
    }

    /**
     * Returns the denial if it is of a kind that method security throws, or null. Other security exceptions, such as
     * the failure of a service, can be a true server error.
     */
    public static @Nullable RuntimeException ofAccessIn(Throwable thrown) {
        RuntimeException denial = in(thrown);
        return denial instanceof AccessDeniedException || denial instanceof AuthenticationCredentialsNotFoundException
                ? denial
                : null;
    }
}
