package dev.gatehouse.issuer.internal.token;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The issuers on one server, by path. They take each other's tokens in an exchange. */
public final class IssuerDirectory {
    private final Map<String, TokenStore> stores = new ConcurrentHashMap<>();

    public void add(String path, TokenStore store) {
        stores.put(path, store);
    }

    public void remove(String path) {
        stores.remove(path);
    }

    public List<String> paths() {
        return stores.keySet().stream().sorted().toList();
    }

    /** The claims of an active access token from any of them. */
    public @Nullable Map<String, @Nullable Object> activeClaimsOf(String token) {
        for (TokenStore store : stores.values()) {
            Map<String, @Nullable Object> claims = store.activeClaimsOf(token);
            if (claims != null && !TokenFactory.WRONG_ISSUER.equals(claims.get("iss"))) {
                return claims;
            }
        }
        return null;
    }
}
