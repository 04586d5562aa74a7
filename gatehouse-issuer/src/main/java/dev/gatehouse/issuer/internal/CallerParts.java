package dev.gatehouse.issuer.internal;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a {@link Caller} holds. Null or empty means that the caller leaves it to the issuer. */
public record CallerParts(
        @Nullable String subject,
        @Nullable String clientId,
        List<String> scopes,
        List<String> roles,
        Map<String, @Nullable Object> claims,
        Set<String> removedClaims,
        Map<String, @Nullable Object> headers,
        List<String> audience,
        @Nullable String issuer,
        @Nullable String tenant,
        @Nullable Duration lifetime,
        @Nullable Flaw flaw,
        boolean opaque) {

    /** Implemented by every {@link Caller}. */
    public interface Holder {
        CallerParts parts();
    }

    public static CallerParts of(Caller caller) {
        return ((Holder) caller).parts();
    }

    public boolean isMachine() {
        return subject == null;
    }

    public boolean isDpopBound() {
        return claims.get("cnf") instanceof Map<?, ?> cnf && cnf.get("jkt") instanceof String;
    }

    /** The subject, or a machine's client id. */
    public String name() {
        return subject != null ? subject : Objects.requireNonNull(clientId);
    }
}
