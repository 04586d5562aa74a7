package dev.gatehouse.issuer;

import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.GrantType;
import dev.gatehouse.issuer.internal.config.RedirectUris;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Builds a listed {@link RegisteredClient}. */
final class RegisteredClientBuilder implements TestIssuer.ClientBuilder {
    private @Nullable String secret;
    private List<PublicKey> assertionKeys = List.of();
    private List<String> redirectUris = List.of();
    private Set<GrantType> grants = Set.of();
    private List<String> scopes = List.of();
    private List<String> roles = List.of();
    private List<String> audience = List.of();

    @Override
    public RegisteredClientBuilder secret(String secret) {
        this.secret = Texts.required(secret, "A client's secret");
        return this;
    }

    @Override
    public RegisteredClientBuilder assertionKey(PublicKey key) {
        return assertionKeys(key);
    }

    @Override
    public RegisteredClientBuilder assertionKeys(PublicKey... keys) {
        for (PublicKey key : keys) {
            if (!(key instanceof RSAPublicKey || key instanceof ECPublicKey)) {
                throw new IllegalArgumentException("An assertion key must be RSA or EC, not " + key.getAlgorithm());
            }
        }
        assertionKeys = List.of(keys);
        return this;
    }

    @Override
    public RegisteredClientBuilder redirectUris(String... uris) {
        for (String uri : uris) {
            if (!RedirectUris.isValid(uri) || uri.contains("*")) {
                throw new IllegalArgumentException(
                        "The redirect address '" + uri + "' must be absolute, with no fragment or wildcard");
            }
        }
        redirectUris = List.of(uris);
        return this;
    }

    @Override
    public RegisteredClientBuilder grants(String... grants) {
        this.grants = Arrays.stream(grants).map(GrantType::named).collect(Collectors.toUnmodifiableSet());
        return this;
    }

    @Override
    public RegisteredClientBuilder scopes(String... scopes) {
        this.scopes = Texts.words(String.join(" ", List.of(scopes)));
        return this;
    }

    @Override
    public RegisteredClientBuilder roles(String... roles) {
        this.roles = List.of(roles);
        return this;
    }

    @Override
    public RegisteredClientBuilder audience(String... audience) {
        this.audience = List.of(audience);
        return this;
    }

    RegisteredClient build(String id) {
        return new RegisteredClient(
                Texts.required(id, "A client id"),
                true,
                secret != null,
                secret,
                assertionKeys,
                redirectUris,
                grants.isEmpty() ? Set.of(GrantType.values()) : grants,
                scopes,
                roles,
                audience,
                null);
    }
}
