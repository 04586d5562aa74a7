package dev.gatehouse.spring.internal.request;

import static dev.gatehouse.core.internal.support.Text.quote;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.VerifiedToken;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.Text;
import dev.gatehouse.core.internal.token.Jose;
import dev.gatehouse.core.internal.token.Json;
import dev.gatehouse.spring.internal.store.Store;
import java.net.URI;
import java.net.URISyntaxException;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.core.OAuth2TokenValidatorResult;
import org.springframework.security.oauth2.jwt.DPoPProofContext;
import org.springframework.security.oauth2.jwt.DPoPProofJwtDecoderFactory;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.util.function.SingletonSupplier;

/**
 * Checks a DPoP proof by section 4.3 of RFC 9449. Spring Security verifies its type, key and signature. The claims are
 * checked here, because its validators take neither the app's clock nor a shared store in every supported version.
 */
public final class DpopProofs {
    /** What Spring Security's decoder accepts. */
    public static final List<String> ALGORITHMS =
            List.of("RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512");

    static final int MAX_PROOF_LENGTH = 8192;
    static final Duration WINDOW = Duration.ofSeconds(60);
    // A proof is good from one window before its iat to one after; the rest is for replicas whose clocks differ.
    private static final Duration REMEMBERED = WINDOW.multipliedBy(3);

    private final Clock clock;
    private final Store store;
    private final Supplier<JwtDecoder> decoder = SingletonSupplier.of(DpopProofs::signatureOnlyDecoder)::obtain;

    DpopProofs(Clock clock, Store store) {
        this.clock = clock;
        this.store = store;
    }

    private static JwtDecoder signatureOnlyDecoder() {
        DPoPProofJwtDecoderFactory factory = new DPoPProofJwtDecoderFactory();
        factory.setJwtValidatorFactory(context -> jwt -> OAuth2TokenValidatorResult.success());
        // Only validators read the context.
        return factory.createDecoder(DPoPProofContext.withDPoPProof("unused")
                .method("GET")
                .targetUri("https://localhost")
                .build());
    }

    void check(RequestView request, VerifiedToken token, String boundKey) {
        String issuer = token.issuer().name();
        List<String> headers = request.headers("DPoP");
        if (headers.size() != 1 || headers.get(0).length() > MAX_PROOF_LENGTH) {
            throw invalid(
                    issuer,
                    "expected one DPoP header of at most " + MAX_PROOF_LENGTH + " characters, got " + headers.size()
                            + " headers");
        }
        Map<String, Object> claims;
        String key;
        try {
            Jwt proof = decoder.get().decode(headers.get(0));
            // Not the decoder's claims, to which it adds an iat if there is none.
            claims = requireNonNull(Jose.read(headers.get(0))).signed().claims();
            key = JWK.parse(JSONObjectUtils.getJSONObject(proof.getHeaders(), "jwk"))
                    .computeThumbprint()
                    .toString();
        } catch (ParseException | JOSEException | RuntimeException e) {
            throw invalid(issuer, "the proof is not a dpop+jwt that is signed by the public key in its header");
        }
        if (!key.equals(boundKey)) {
            throw new BadTokenException(
                    RefusalCode.BINDING_MISMATCH,
                    issuer,
                    "key thumbprint: " + Text.mismatch(List.of(boundKey), List.of(key)));
        }
        requireEqual("htm", request.method(), Json.string(claims, "htm"), issuer);
        requireEqual("htu", normalised(request.url()), normalised(Json.string(claims, "htu")), issuer);
        if (!ProofOfPossession.sha256(token.text().getBytes(US_ASCII)).equals(claims.get("ath"))) {
            throw invalid(issuer, "ath is not the hash of this access token");
        }
        Object issuedAt = claims.get("iat");
        long now = clock.instant().getEpochSecond();
        if (!(issuedAt instanceof Number seconds
                && Math.abs(seconds.doubleValue() - (double) now) <= WINDOW.toSeconds())) {
            throw invalid(
                    issuer,
                    "expected an iat within " + WINDOW.toSeconds() + "s of " + now + ", got " + quote(issuedAt));
        }
        String id = Json.string(claims, "jti");
        if (id == null || id.isEmpty()) {
            throw invalid(issuer, "the proof has no jti");
        }
        // Last, so that only a proof that is good in every other way takes up room.
        if (!store.isFirstUse(
                ProofOfPossession.sha256((key + id).getBytes(UTF_8)),
                REMEMBERED,
                new Store.Sender(issuer, token.name()))) {
            throw invalid(issuer, "the proof has been used before");
        }
    }

    private static void requireEqual(String claim, @Nullable String expected, @Nullable String actual, String issuer) {
        if (expected == null || !expected.equals(actual)) {
            throw invalid(
                    issuer,
                    claim + ": "
                            + Text.mismatch(
                                    List.of(String.valueOf(expected)),
                                    Stream.ofNullable(actual).toList()));
        }
    }

    /** Drops the query, the fragment and a default port, and lowers the scheme and the host. */
    private static @Nullable String normalised(@Nullable String url) {
        try {
            URI address = new URI(Objects.requireNonNullElse(url, "").replaceFirst("(?s)[?#].*", ""));
            if (address.getScheme() == null || address.getRawAuthority() == null) {
                return null;
            }
            String origin = (address.getScheme() + "://" + address.getRawAuthority()).toLowerCase(Locale.ROOT);
            return origin.replaceFirst("^(https://.*):443$|^(http://.*):80$", "$1$2")
                    + (address.getRawPath().isEmpty() ? "/" : address.getRawPath());
        } catch (URISyntaxException e) {
            return null;
        }
    }

    private static BadTokenException invalid(String issuer, String explanation) {
        return new BadTokenException(RefusalCode.DPOP_PROOF_INVALID, issuer, explanation);
    }
}
