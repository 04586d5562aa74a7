package dev.gatehouse.test.internal.authentication.trust;

import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.KeySourceException;
import java.security.Key;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keys that a decoder gets for some tokens, in place of its own. */
@FunctionalInterface
interface ExtraKeys {

    /**
     * Returns the keys that may have signed the token, or null to leave the token to the decoder's own keys. It may
     * block.
     */
    @Nullable
    List<? extends Key> select(JWSHeader header) throws KeySourceException;

    /** Returns whether these keys' algorithm is that of production, so that the decoder must allow it. */
    default boolean areTrueToProduction() {
        return false;
    }

    /** Returns false where it is known, without blocking, that no token gets extra keys. */
    default boolean mayHaveAny() {
        return true;
    }
}
