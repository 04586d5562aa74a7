package dev.gatehouse.issuer;

import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Builds a listed {@link Client}. */
final class ClientSettings implements TestIssuer.ClientBuilder {
    private @Nullable String secret;
    private @Nullable PublicKey assertionKey;
    private List<String> redirectUris = List.of();
    private Set<GrantType> grants = Set.of();
    private List<String> scopes = List.of();
    private List<String> roles = List.of();
    private List<String> audience = List.of();

    @Override
    public ClientSettings secret(String secret) {
        this.secret = Texts.required(secret, "A client's secret");
        return this;
    }

    @Override
    public ClientSettings assertionKey(PublicKey key) {
        if (!(key instanceof RSAPublicKey || key instanceof ECPublicKey)) {
            throw new IllegalArgumentException("An assertion key must be RSA or EC, not " + key.getAlgorithm());
        }
        assertionKey = key;
        return this;
    }

    @Override
    public ClientSettings redirectUris(String... uris) {
        for (String uri : uris) {
            if (!Client.isRedirectUri(uri) || uri.contains("*")) {
                throw new IllegalArgumentException(
                        "The redirect address '" + uri + "' must be absolute, with no fragment or wildcard");
            }
        }
        redirectUris = List.of(uris);
        return this;
    }

    @Override
    public ClientSettings grants(String... grants) {
        this.grants = Arrays.stream(grants).map(GrantType::named).collect(Collectors.toUnmodifiableSet());
        return this;
    }

    @Override
    public ClientSettings scopes(String... scopes) {
        this.scopes = Texts.words(String.join(" ", List.of(scopes)));
        return this;
    }

    @Override
    public ClientSettings roles(String... roles) {
        this.roles = List.of(roles);
        return this;
    }

    @Override
    public ClientSettings audience(String... audience) {
        this.audience = List.of(audience);
        return this;
    }

    Client build(String id) {
        return new Client(
                Texts.required(id, "A client id"),
                true,
                secret,
                assertionKey,
                redirectUris,
                grants,
                scopes,
                roles,
                audience);
    }
}
