package dev.gatehouse.issuer.internal.config;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.Digests;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.realm.KeycloakRealm;
import java.security.PublicKey;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.crypto.SecretKey;
import org.jspecify.annotations.Nullable;

/**
 * One issuer's settings. The builder holds the defaults, and gives out collections that never change.
 *
 * @param issuerUri null for the issuer's own address
 * @param givenLifetime null for the realm's, or else an hour
 * @param keyLabel issuers with the same label start with the same key
 * @param clients empty if any client is accepted
 */
public record IssuerConfig(
        Provider provider,
        @Nullable String issuerUri,
        @Nullable String tenant,
        List<String> audience,
        String algorithm,
        @Nullable SecretKey secret,
        @Nullable String keyLabel,
        Clock clock,
        @Nullable Duration givenLifetime,
        List<String> rolesClaim,
        Map<String, @Nullable Object> claims,
        boolean opaque,
        String opaquePrefix,
        @Nullable PublicKey encryptionKey,
        Map<String, RegisteredClient> clients,
        Map<String, Caller> callers,
        Map<String, String> passwords,
        @Nullable KeycloakRealm realm) {

    private static final Duration LIFETIME = Duration.ofHours(1);
    private static final Duration REFRESH_LIFETIME = Duration.ofDays(30);
    private static final Duration SIGN_IN_LIFETIME = Duration.ofHours(10);

    public Duration lifetime() {
        return Objects.requireNonNullElse(givenLifetime, LIFETIME);
    }

    /** The longest that any refresh token lasts. */
    public Duration refreshLifetime() {
        return realm == null
                ? REFRESH_LIFETIME
                : Duration.ofSeconds(
                        Math.max(realm.sessions().max(), realm.sessions().offlineIdle()));
    }

    /** How long a browser stays signed in. */
    public Duration signInLifetime() {
        return realm == null
                ? SIGN_IN_LIFETIME
                : Duration.ofSeconds(realm.sessions().max());
    }

    /** The users to offer on the pages, each with its roles. */
    public Map<String, List<String>> offeredUsers() {
        Map<String, List<String>> offered = new LinkedHashMap<>(realm == null ? Map.of() : realm.people());
        callers.forEach(
                (name, caller) -> offered.put(name, CallerParts.of(caller).roles()));
        return offered;
    }

    /** Any password will do, until there is a realm or a caller is listed with one. */
    public boolean acceptsPassword(String name, String password) {
        String listed = passwords.get(name);
        if (listed != null) {
            return Digests.sameSecret(listed, password);
        }
        return realm != null ? realm.acceptsPassword(name, password) : passwords.isEmpty();
    }

    /** The caller's own audience, or else the issuer's, or else the provider's. */
    public List<String> audienceOf(CallerParts caller) {
        if (!caller.audience().isEmpty()) {
            return caller.audience();
        }
        return audience.isEmpty() && provider.defaultAudience != null ? List.of(provider.defaultAudience) : audience;
    }

    public long now() {
        return clock.instant().getEpochSecond();
    }

    /** A listed user, or else a new one with just that name. */
    public Caller user(String name) {
        return callers.getOrDefault(name, Caller.user(name));
    }

    /** Looks a client up without authenticating it. An unlisted one has whatever secret it shows. */
    public RegisteredClient client(String id, @Nullable String shownSecret) {
        RegisteredClient client =
                clients.isEmpty() && realm == null ? RegisteredClient.unlisted(id, shownSecret) : clients.get(id);
        if (client == null) {
            throw OAuthException.invalidClient("The client " + id + " is not listed");
        }
        return client;
    }

    /** The components hold secrets. */
    @Override
    public String toString() {
        return "Settings of a " + provider.id() + " issuer";
    }
}
