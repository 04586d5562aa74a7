package dev.gatehouse.core.internal;

import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.issuer.IssuerOptions;
import dev.gatehouse.core.internal.issuer.IssuerSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;

/** An issuer's keys, which a test sets one by one before it makes a verifier. */
final class IssuerDraft implements IssuerOptions {
    final String name;
    String issuerUri;
    String provider;
    List<String> audiences = List.of("api");
    boolean ignoreAudience;
    String discoveryUri;
    String jwkSetUri;
    String secret;
    SecretEncoding secretEncoding = SecretEncoding.TEXT;
    boolean allowPlainHttp;
    boolean allowMissingIssuer;
    Supplier<byte[]> bearerToken;
    List<String> algorithms = List.of();
    boolean requireAtJwt;
    Duration clockSkew = Duration.ofSeconds(60);
    List<String> nameClaims = List.of();
    List<Mapping> authorities;
    Map<String, List<String>> requiredClaims = Map.of();
    List<String> tenants = List.of();
    IntrospectionDraft introspection;
    List<String> logoutAudiences = List.of();
    IssuerSettings.Dpop dpop = IssuerSettings.Dpop.OFF;
    Supplier<byte[]> publicKey;
    Supplier<byte[]> decryptionKey;
    Supplier<SSLContext> trust = () -> null;
    boolean takesEveryToken;
    IssuerSettings.SourceOverrides overrides;

    IssuerDraft(String name) {
        this.name = name;
    }

    IssuerSettings build() {
        IssuerSettings settings = new IssuerSettings(name, this, this::read, trust, takesEveryToken, null);
        return overrides == null ? settings : settings.withOverrides(overrides);
    }

    private byte[] read(String location) {
        return switch (location) {
            case "public" -> publicKey.get();
            case "private" -> decryptionKey.get();
            default -> bearerToken.get();
        };
    }

    @Override
    public boolean allowMissingIssuer() {
        return allowMissingIssuer;
    }

    @Override
    public String bearerTokenLocation() {
        return bearerToken == null ? null : "token";
    }

    @Override
    public String publicKeyLocation() {
        return publicKey == null ? null : "public";
    }

    @Override
    public String decryptionKeyLocation() {
        return decryptionKey == null ? null : "private";
    }

    @Override
    public String issuerUri() {
        return issuerUri;
    }

    @Override
    public String provider() {
        return provider;
    }

    @Override
    public List<String> audiences() {
        return audiences;
    }

    @Override
    public boolean ignoreAudience() {
        return ignoreAudience;
    }

    @Override
    public String discoveryUri() {
        return discoveryUri;
    }

    @Override
    public String jwkSetUri() {
        return jwkSetUri;
    }

    @Override
    public String secret() {
        return secret;
    }

    @Override
    public SecretEncoding secretEncoding() {
        return secretEncoding;
    }

    @Override
    public boolean allowPlainHttp() {
        return allowPlainHttp;
    }

    @Override
    public List<String> algorithms() {
        return algorithms;
    }

    @Override
    public boolean requireAtJwt() {
        return requireAtJwt;
    }

    @Override
    public Duration clockSkew() {
        return clockSkew;
    }

    @Override
    public List<String> nameClaims() {
        return nameClaims;
    }

    @Override
    public List<Mapping> authorities() {
        return authorities;
    }

    @Override
    public Map<String, List<String>> requiredClaims() {
        return requiredClaims;
    }

    @Override
    public List<String> tenants() {
        return tenants;
    }

    @Override
    public IntrospectionDraft introspection() {
        return introspection;
    }

    @Override
    public List<String> logoutAudiences() {
        return logoutAudiences;
    }

    @Override
    public IssuerSettings.Dpop dpop() {
        return dpop;
    }

    record Mapping(String claim, String prefix, AuthorityMapping.LetterCase letterCase, String delimiter)
            implements Authority {
        Mapping(String claim, String prefix, AuthorityMapping.LetterCase letterCase) {
            this(claim, prefix, letterCase, null);
        }
    }

    static final class IntrospectionDraft implements Introspection {
        String clientId;
        String clientSecret;
        String uri;
        String tokenPrefix;
        Duration cacheTtl = Duration.ZERO;
        boolean jwts;

        @Override
        public String clientId() {
            return clientId;
        }

        @Override
        public String clientSecret() {
            return clientSecret;
        }

        @Override
        public String uri() {
            return uri;
        }

        @Override
        public String tokenPrefix() {
            return tokenPrefix;
        }

        @Override
        public Duration cacheTtl() {
            return cacheTtl;
        }

        @Override
        public boolean jwts() {
            return jwts;
        }
    }
}
