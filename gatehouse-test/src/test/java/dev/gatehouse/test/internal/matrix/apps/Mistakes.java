package dev.gatehouse.test.internal.matrix.apps;

import dev.gatehouse.test.internal.issuers.IssuerStubs;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.security.interfaces.RSAPublicKey;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.crypto.spec.SecretKeySpec;
import org.springframework.security.converter.RsaKeyConverters;
import org.springframework.security.oauth2.core.DelegatingOAuth2TokenValidator;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtIssuerValidator;
import org.springframework.security.oauth2.jwt.JwtTimestampValidator;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.web.cors.CorsConfiguration;

/** The mistakes that a test has planted in the vault apps, and what follows from them on both stacks. */
public class Mistakes {
    public enum Mistake {
        NO_EXPIRY,
        LONG_SKEW,
        NO_AUDIENCE,
        CLIENT_AS_AUDIENCE,
        KEY_AS_SECRET,
        QUERY_TOKEN,
        SESSION,
        GET_ONLY,
        EXACT_PATH,
        ANY_ORIGIN,
        OPEN_WRITE,
        OPEN_ACTUATOR,
        CHECK_ONLY_IF_SIGNED_IN
    }

    public final Set<Mistake> planted = ConcurrentHashMap.newKeySet();
    private final IssuerStubs issuers;
    private volatile RSAPublicKey key;

    Mistakes(IssuerStubs issuers) {
        this.issuers = issuers;
    }

    boolean has(Mistake mistake) {
        return planted.contains(mistake);
    }

    boolean needsAdmin(String method, String path) {
        return path.startsWith("/actuator/env")
                ? !has(Mistake.OPEN_ACTUATOR)
                : (path.equals("/vault/gold") || (path.equals("/vault/gold/") && !has(Mistake.EXACT_PATH)))
                        && (method.equals("GET") || !has(Mistake.GET_ONLY));
    }

    boolean needsToken(String method, String path) {
        boolean write = method.equals("POST") && !path.endsWith("/login") && !has(Mistake.OPEN_WRITE);
        return write || path.startsWith("/vault/hours") || path.startsWith("/private/");
    }

    CorsConfiguration cors() {
        CorsConfiguration cors = new CorsConfiguration();
        cors.addAllowedOriginPattern(has(Mistake.ANY_ORIGIN) ? "*" : "https://shop.example");
        cors.addAllowedMethod("*");
        cors.setAllowCredentials(true);
        return cors;
    }

    Jwt decode(String token) {
        return decode(token, !has(Mistake.NO_EXPIRY));
    }

    Jwt decode(String token, boolean needsExpiry) {
        String header = new String(Base64.getUrlDecoder().decode(token.split("\\.", -1)[0]), StandardCharsets.UTF_8);
        NimbusJwtDecoder decoder = header.contains("HS256") && has(Mistake.KEY_AS_SECRET)
                ? NimbusJwtDecoder.withSecretKey(new SecretKeySpec(key().getEncoded(), "HmacSHA256"))
                        .build()
                : NimbusJwtDecoder.withPublicKey(key()).build();
        decoder.setJwtValidator(new DelegatingOAuth2TokenValidator<>(
                new JwtTimestampValidator(has(Mistake.LONG_SKEW) ? Duration.ofHours(23) : Duration.ofMinutes(1)),
                new JwtIssuerValidator(issuers.first().issuer().issuerUri())));
        Jwt jwt = decoder.decode(token);
        List<String> audience = jwt.getAudience();
        boolean addressed = audience.contains("vault") || (has(Mistake.CLIENT_AS_AUDIENCE) && audience.contains("web"));
        if ((needsExpiry && jwt.getExpiresAt() == null) || !(addressed || has(Mistake.NO_AUDIENCE))) {
            throw new BadJwtException("The token has no expiry, or another audience");
        }
        return jwt;
    }

    private RSAPublicKey key() {
        if (key == null) {
            byte[] pem = issuers.first().issuer().publicKeyPem().getBytes(StandardCharsets.US_ASCII);
            key = RsaKeyConverters.x509().convert(new ByteArrayInputStream(pem));
        }
        return key;
    }
}
