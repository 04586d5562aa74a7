package dev.gatehouse.test.internal.authentication.trust;

import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.proc.JWKSecurityContext;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.ConfigurableJWTProcessor;
import com.nimbusds.jwt.proc.JWTClaimsSetAwareJWSKeySelector;
import dev.gatehouse.test.internal.support.LibraryInternals.PrivateField;
import dev.gatehouse.test.internal.support.ObjectGraph;
import java.security.Key;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;

/** Chooses the keys for one of the app's Nimbus processors. The processor still does every check that it did. */
final class KeyChoice implements JWTClaimsSetAwareJWSKeySelector<SecurityContext> {
    private final ConfigurableJWTProcessor<SecurityContext> processor;
    private final @Nullable JWTClaimsSetAwareJWSKeySelector<SecurityContext> ownByClaims;
    private final ExtraKeys extra;
    private final boolean reactive;

    private KeyChoice(ConfigurableJWTProcessor<SecurityContext> processor, ExtraKeys extra, boolean reactive) {
        this.reactive = reactive;
        this.processor = processor;
        this.ownByClaims = processor.getJWTClaimsSetAwareJWSKeySelector();
        this.extra = extra;
    }

    @SuppressWarnings("unchecked") // The choice passes a processor's context on without looking at it.
    static void addTo(Object decoder, ExtraKeys extra) {
        List<ConfigurableJWTProcessor<SecurityContext>> processors = ObjectGraph.from(
                        List.of(decoder),
                        object -> object instanceof ConfigurableJWTProcessor<?>
                                || object instanceof OAuth2TokenValidator<?>)
                .objects()
                .stream()
                .filter(ConfigurableJWTProcessor.class::isInstance)
                .map(found -> (ConfigurableJWTProcessor<SecurityContext>) found)
                .toList();
        if (PrivateField.REACTIVE_DECODER_PROCESSOR.isIn(decoder) && !processors.isEmpty()) {
            // The processor runs on a thread that must not block, so the keys are chosen ahead of it.
            addTo(processors.get(0), extra, true);
            ReactiveDecoders.chooseKeysFirst(decoder, processors.get(0), extra);
        } else {
            processors.forEach(processor -> addTo(processor, extra, false));
        }
    }

    private static void addTo(ConfigurableJWTProcessor<SecurityContext> processor, ExtraKeys extra, boolean reactive) {
        if (!(processor.getJWTClaimsSetAwareJWSKeySelector() instanceof KeyChoice)) {
            processor.setJWTClaimsSetAwareJWSKeySelector(new KeyChoice(processor, extra, reactive));
        }
    }

    @Override
    public List<? extends Key> selectKeys(JWSHeader header, JWTClaimsSet claims, @Nullable SecurityContext context)
            throws KeySourceException {

        JWSKeySelector<SecurityContext> own = processor.getJWSKeySelector();
        List<? extends Key> keys =
                context instanceof ChosenKeys chosen ? chosen.keys : reactive ? null : extra.select(header);
        if (keys != null) {
            boolean refusedInProduction = extra.areTrueToProduction()
                    && own instanceof JWSVerificationKeySelector<?> byAlgorithm
                    && !byAlgorithm.isAllowed(header.getAlgorithm());
            return refusedInProduction ? List.of() : keys;
        }
        if (ownByClaims != null) {
            return ownByClaims.selectKeys(header, claims, context);
        }
        return own == null ? List.of() : own.selectJWSKeys(header, context);
    }

    /** Carries keys that were chosen ahead of the processor's work. */
    static final class ChosenKeys extends JWKSecurityContext {
        private final List<? extends Key> keys;

        ChosenKeys(List<? extends Key> keys) {
            super(List.of());
            this.keys = keys;
        }
    }
}
