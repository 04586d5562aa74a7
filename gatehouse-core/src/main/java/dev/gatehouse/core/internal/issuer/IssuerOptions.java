package dev.gatehouse.core.internal.issuer;

import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The keys under {@code gatehouse.issuers.NAME}, as written and not yet checked. The starter's immutable property
 * record implements this, so that no value is copied and each default is written there alone.
 */
public interface IssuerOptions {
    @Nullable
    String issuerUri();

    @Nullable
    String provider();

    List<String> audiences();

    boolean ignoreAudience();

    @Nullable
    String discoveryUri();

    @Nullable
    String jwkSetUri();

    @Nullable
    String publicKeyLocation();

    @Nullable
    String secret();

    SecretEncoding secretEncoding();

    @Nullable
    String decryptionKeyLocation();

    boolean allowPlainHttp();

    boolean allowMissingIssuer();

    @Nullable
    String bearerTokenLocation();

    List<String> algorithms();

    boolean requireAtJwt();

    Duration clockSkew();

    List<String> nameClaims();

    /** Returns null to keep the preset's roles. */
    @Nullable
    List<? extends Authority> authorities();

    Map<String, List<String>> requiredClaims();

    List<String> tenants();

    @Nullable
    Introspection introspection();

    List<String> logoutAudiences();

    IssuerSettings.Dpop dpop();

    enum SecretEncoding {
        TEXT,
        BASE64
    }

    /** One claim that becomes authorities. */
    interface Authority {
        String claim();

        String prefix();

        AuthorityMapping.LetterCase letterCase();

        @Nullable
        String delimiter();
    }

    /** How to ask the issuer about a token. */
    interface Introspection {
        @Nullable
        String clientId();

        @Nullable
        String clientSecret();

        @Nullable
        String uri();

        @Nullable
        String tokenPrefix();

        Duration cacheTtl();

        /** Returns whether the issuer's JWTs are introspected in place of being verified here. */
        boolean jwts();
    }
}
