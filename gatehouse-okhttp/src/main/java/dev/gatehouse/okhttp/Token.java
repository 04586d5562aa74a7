package dev.gatehouse.okhttp;

import java.time.Duration;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A bearer token as a {@link TokenSource} hands it over. Its {@link #toString()} hides the value. */
public final class Token {
    private static final Pattern FITS_A_HEADER = Pattern.compile("[\\x21-\\x7E]+");

    private final String value;
    private final @Nullable Duration lifetime;

    private Token(String value, @Nullable Duration lifetime) {
        if (!isWellFormed(Objects.requireNonNull(value, "value"))) {
            throw new IllegalArgumentException("The token is empty, or holds a space, a line break or a character"
                    + " outside ASCII. Give the token alone, without \"Bearer \".");
        }
        this.value = value;
        this.lifetime = lifetime;
    }

    /** Returns a token whose expiry is not known. It is used until the API answers 401. */
    public static Token of(String value) {
        return new Token(value, null);
    }

    /**
     * Returns a token that is replaced shortly before it expires.
     *
     * @param lifetime how much longer the token is valid; a span, so that a device's wrong date does no harm
     */
    public static Token of(String value, Duration lifetime) {
        return new Token(value, Objects.requireNonNull(lifetime, "lifetime"));
    }

    static boolean isWellFormed(String value) {
        return FITS_A_HEADER.matcher(value).matches();
    }

    String authorization() {
        return "Bearer " + value;
    }

    @Nullable
    Duration lifetime() {
        return lifetime;
    }

    @Override
    public String toString() {
        return "Token[value=***, lifetime=" + (lifetime == null ? "unknown" : lifetime) + "]";
    }
}
