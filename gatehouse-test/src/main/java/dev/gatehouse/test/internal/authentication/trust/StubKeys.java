package dev.gatehouse.test.internal.authentication.trust;

import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import dev.gatehouse.test.internal.issuers.IssuerStub;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import java.net.MalformedURLException;
import java.security.Key;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/**
 * The kit's keys, for the kit's tokens. They are fetched and held as Spring's own decoders do it, so a test can rotate
 * and withdraw them, and can take the issuer down.
 */
final class StubKeys implements ExtraKeys {
    private static final int TIMEOUT_MILLIS = 30_000;

    private final IssuerStubs stubs;
    private final SingletonSupplier<JWKSource<SecurityContext>> published = SingletonSupplier.of(this::open);

    StubKeys(IssuerStubs stubs) {
        this.stubs = stubs;
    }

    @Override
    public boolean areTrueToProduction() {
        return stubs.followsARealm();
    }

    @Override
    public boolean mayHaveAny() {
        return stubs.stockIfCreated() != null;
    }

    @Override
    public @Nullable List<? extends Key> select(JWSHeader header) throws KeySourceException {
        IssuerStub stub = stubs.stockIfCreated();
        if (stub == null) {
            return null;
        }
        if (stub.hasMintedHeader(header.toBase64URL().toString()) && header.getKeyID() != null) {
            return keysFor(header);
        }
        // A token that the TestIssuer made directly shows itself only by its key id.
        try {
            List<? extends Key> keys = header.getKeyID() == null ? List.of() : keysFor(header);
            return keys.isEmpty() ? null : keys;
        } catch (KeySourceException issuerIsDown) {
            return null;
        }
    }

    private List<? extends Key> keysFor(JWSHeader header) throws KeySourceException {
        return new JWSVerificationKeySelector<>(header.getAlgorithm(), published.obtain()).selectJWSKeys(header, null);
    }

    private JWKSource<SecurityContext> open() {
        DefaultResourceRetriever retriever = new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS);
        retriever.setProxy(java.net.Proxy.NO_PROXY);
        try {
            return JWKSourceBuilder.create(stubs.stock().issuer().jwkSetUri().toURL(), retriever)
                    .refreshAheadCache(false)
                    .rateLimited(false)
                    .build();
        } catch (MalformedURLException e) {
            throw new IllegalStateException(e);
        }
    }
}
