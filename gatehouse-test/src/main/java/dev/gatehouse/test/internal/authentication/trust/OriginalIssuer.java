package dev.gatehouse.test.internal.authentication.trust;

import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.proc.ConfigurableJWTProcessor;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.issuers.LocalServers;
import dev.gatehouse.test.internal.issuers.Redirects;
import dev.gatehouse.test.internal.support.LibraryInternals.PrivateField;
import java.security.Key;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.jose.jws.SignatureAlgorithm;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.util.function.SingletonSupplier;

/**
 * Gives a redirected decoder back what the app had configured. A test may start its own key server after the context.
 */
final class OriginalIssuer implements ExtraKeys {
    private final IssuerStubs stubs;
    private final SingletonSupplier<JWSKeySelector<SecurityContext>> keys = SingletonSupplier.of(this::open);

    OriginalIssuer(IssuerStubs stubs) {
        this.stubs = stubs;
    }

    boolean isLocal() {
        return stubs.keepsLocalIssuers() && LocalServers.parse(address()) != null;
    }

    @Override
    public @Nullable List<? extends Key> select(JWSHeader header) throws KeySourceException {
        if (stubs.stock().hasMintedHeader(header.toBase64URL().toString()) || !LocalServers.isRunning(address())) {
            return null;
        }
        List<? extends Key> found = keys.obtain().selectJWSKeys(header, null);
        return found.isEmpty() ? null : found;
    }

    /** Boot prefers the key set's address to discovery. */
    private @Nullable String address() {
        String keySet = stubs.redirects().original(Redirects.JWK_SET_URI);
        return keySet != null ? keySet : stubs.redirects().original(Redirects.ISSUER_URI);
    }

    /** Builds the decoder that Boot would have built, and takes its choice of keys. */
    private JWSKeySelector<SecurityContext> open() {
        String address = Objects.requireNonNull(address());
        NimbusJwtDecoder decoder = stubs.redirects().original(Redirects.JWK_SET_URI) == null
                ? NimbusJwtDecoder.withIssuerLocation(address).build()
                : NimbusJwtDecoder.withJwkSetUri(address)
                        .jwsAlgorithms(allowed -> stubs.list(Redirects.ALGORITHMS)
                                .forEach(name -> allowed.add(SignatureAlgorithm.from(name))))
                        .build();
        ConfigurableJWTProcessor<SecurityContext> processor = PrivateField.DECODER_PROCESSOR.read(decoder);
        return Objects.requireNonNull(processor).getJWSKeySelector();
    }
}
