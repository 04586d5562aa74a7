package dev.gatehouse.test.internal.issuers;

import java.util.LinkedHashSet;
import java.util.Set;

/** Recognises the latest of some tokens that the kit has made, flawed ones too. */
final class MintedTokens {
    static final int MAX_TOKENS = 10_000;

    private final Set<String> fingerprints = new LinkedHashSet<>();

    synchronized void add(String token) {
        fingerprints.add(fingerprint(token));
        if (fingerprints.size() > MAX_TOKENS) {
            fingerprints.remove(fingerprints.iterator().next());
        }
    }

    synchronized boolean contains(String token) {
        return fingerprints.contains(fingerprint(token));
    }

    /** Only saves memory: a match grants nothing, since the token is verified afterwards. */
    private static String fingerprint(String token) {
        return token.length() + ":" + token.hashCode() + ":" + token.substring(Math.max(0, token.length() - 24));
    }
}
