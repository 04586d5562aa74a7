package dev.gatehouse.issuer.internal.config;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.http.OAuthException;
import java.security.PublicKey;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.crypto.SecretKey;
import org.jspecify.annotations.Nullable;

/**
 * One issuer's settings. The builder holds the defaults, and gives out collections that never change.
 *
 * @param issuerUri null for the issuer's own address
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
        Duration lifetime,
        List<String> rolesClaim,
        Map<String, @Nullable Object> claims,
        boolean opaque,
        String opaquePrefix,
        @Nullable PublicKey encryptionKey,
        Map<String, RegisteredClient> clients,
        Map<String, Caller> callers,
        Map<String, String> passwords) {

    public static final Duration REFRESH_LIFETIME = Duration.ofDays(30);

    public long now() {
        return clock.instant().getEpochSecond();
    }

    /** A listed user, or else a new one with just that name. */
    public Caller user(String name) {
        return callers.getOrDefault(name, Caller.user(name));
    }

    /** Looks a client up without authenticating it. An unlisted one has whatever secret it shows. */
    public RegisteredClient client(String id, @Nullable String shownSecret) {
        RegisteredClient client = clients.isEmpty() ? RegisteredClient.unlisted(id, shownSecret) : clients.get(id);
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
