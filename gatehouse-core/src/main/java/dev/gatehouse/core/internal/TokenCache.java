package dev.gatehouse.core.internal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Verified tokens by their whole text, within a bound in bytes. Whether a hit still holds is the verifier's question. */
final class TokenCache {
    // Sizes on a 64-bit JVM with compressed pointers; the benchmarks compare their sum with the real heap.
    private static final int PER_TOKEN = 900;
    private static final int PER_OBJECT = 160;
    private static final int PER_MEMBER = 44;
    private static final int PER_ARRAY = 64;
    private static final int PER_STRING = 44;
    private static final int PER_NUMBER = 24;

    private final @Nullable Cache<Key, VerifiedToken> tokens;

    TokenCache(long maxBytes) {
        tokens = maxBytes == 0
                ? null
                : Caffeine.newBuilder()
                        .maximumWeight(maxBytes)
                        .weigher((Key key, VerifiedToken token) -> bytes(token))
                        // Evicting on the writer's thread keeps the bound even when the machine is busy.
                        .executor(Runnable::run)
                        .build();
    }

    @Nullable
    VerifiedToken get(String text) {
        return tokens == null ? null : tokens.getIfPresent(new Key(text));
    }

    void put(VerifiedToken token) {
        if (tokens != null) {
            tokens.put(new Key(token.text()), token);
        }
    }

    void removeIf(Predicate<VerifiedToken> test) {
        if (tokens != null) {
            tokens.asMap().values().removeIf(test);
        }
    }

    long size() {
        return tokens == null ? 0 : tokens.estimatedSize();
    }

    /** Counts the framework's view too, which copies the top-level members and wraps each authority. */
    private static int bytes(VerifiedToken token) {
        int view = PER_MEMBER * (token.header().size() + token.claims().size())
                + PER_NUMBER * token.authorities().size();
        return PER_TOKEN
                + token.text().length()
                + bytes(token.header())
                + bytes(token.claims())
                + bytes(token.authorities())
                + view;
    }

    private static int bytes(Object value) {
        int total = 0;
        if (value instanceof Map<?, ?> object) {
            for (Map.Entry<?, ?> member : object.entrySet()) {
                total += PER_MEMBER + bytes(member.getKey()) + bytes(member.getValue());
            }
            return PER_OBJECT + total;
        }
        if (value instanceof List<?> items) {
            for (Object item : items) {
                total += Integer.BYTES + bytes(item);
            }
            return PER_ARRAY + total;
        }
        return value instanceof String text ? PER_STRING + text.length() * (isLatin1(text) ? 1 : 2) : PER_NUMBER;
    }

    private static boolean isLatin1(String text) {
        for (int index = 0; index < text.length(); index++) {
            if (text.charAt(index) > 0xFF) {
                return false;
            }
        }
        return true;
    }

    /** Equal by the whole text. Hashed by its end, where the signature is: hashing it all costs more than the hit. */
    private record Key(String text) {
        private static final int HASHED_CHARACTERS = 40;

        @Override
        public int hashCode() {
            int hash = 0;
            for (int index = Math.max(0, text.length() - HASHED_CHARACTERS); index < text.length(); index++) {
                hash = 31 * hash + text.charAt(index);
            }
            return hash;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key that && text.equals(that.text);
        }
    }
}
