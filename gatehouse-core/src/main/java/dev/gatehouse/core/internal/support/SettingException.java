package dev.gatehouse.core.internal.support;

import java.util.function.Supplier;

/** A setting that cannot work. The message says what is wrong and what to do, and never holds a secret. */
public final class SettingException extends RuntimeException {
    private final String key;

    /** The key is relative to {@code gatehouse.}, such as {@code issuers.staff.audiences}. */
    public SettingException(String key, String problem) {
        super(problem);
        this.key = key;
    }

    public String key() {
        return key;
    }

    /** Runs a step that rejects its input with {@link IllegalArgumentException}, and blames the key for it. */
    public static <T> T blaming(String key, Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException e) {
            throw new SettingException(key, String.valueOf(e.getMessage()));
        }
    }
}
