package dev.gatehouse.test.internal.issuers;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Which of Boot's keys the kit has pointed at its own issuer in one context, and what the app had set them to. */
public final class Redirects {
    public static final String KEEP_LOCAL = "gatehouse.test.keep-local-issuers";
    public static final String ISSUER_URI = StockIssuer.JWT + "issuer-uri";
    public static final String JWK_SET_URI = StockIssuer.JWT + "jwk-set-uri";
    public static final String ALGORITHMS = StockIssuer.JWT + "jws-algorithms";
    public static final String PUBLIC_KEY = StockIssuer.JWT + "public-key-location";
    static final String OPAQUE = "spring.security.oauth2.resourceserver.opaquetoken.";
    public static final String INTROSPECTION_URI = OPAQUE + "introspection-uri";

    private final Map<String, String> replaced = new ConcurrentHashMap<>();
    private final AtomicBoolean refusedForeignToken = new AtomicBoolean();
    private final Set<String> kept = ConcurrentHashMap.newKeySet();

    /** Notes that the app has refused a token that is not the running test's own. */
    public void foreignTokenRefused() {
        refusedForeignToken.set(true);
    }

    /** Returns whether that has happened since the last call. */
    public boolean takeForeignRefusal() {
        return refusedForeignToken.getAndSet(false);
    }

    void replace(String key, String original) {
        replaced.put(key, original);
    }

    void keep(String key) {
        kept.add(key);
    }

    void forget(String prefix) {
        replaced.keySet().removeIf(key -> key.startsWith(prefix));
        kept.removeIf(key -> key.startsWith(prefix));
    }

    /** Returns the app's own value of a key that was replaced, or null if the key was not. */
    public @Nullable String original(String key) {
        return replaced.get(key);
    }

    public List<String> replacedKeys() {
        return replaced.keySet().stream().sorted().toList();
    }

    /** Returns the keys that were left alone, because they lead to a server or a file on this machine. */
    public List<String> keptKeys() {
        return kept.stream().sorted().toList();
    }
}
