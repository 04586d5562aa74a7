package dev.gatehouse.core.internal.remote;

import java.time.Duration;

/** Hears of each call to an issuer. Every argument comes from the code or the configuration. */
@FunctionalInterface
public interface CallListener {
    CallListener NONE = (issuer, purpose, succeeded, time) -> {};

    /** The purpose is {@code discovery}, {@code keys} or {@code introspection}. */
    void called(String issuer, String purpose, boolean succeeded, Duration time);
}
