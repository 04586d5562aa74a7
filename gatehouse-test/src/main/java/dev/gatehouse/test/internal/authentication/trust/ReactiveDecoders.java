package dev.gatehouse.test.internal.authentication.trust;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWT;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.ConfigurableJWTProcessor;
import dev.gatehouse.test.internal.support.LibraryInternals.PrivateField;
import java.security.Key;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.converter.Converter;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.JwtException;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** The steps of {@link AddedTrust} that need Reactor. Load it only for a reactive decoder. */
final class ReactiveDecoders {
    private static final Duration DEADLINE = Duration.ofSeconds(30);

    private ReactiveDecoders() {}

    static void whenBuilt(Object lazyDecoder, Consumer<Object> change) {
        AtomicBoolean done = new AtomicBoolean();
        PrivateField.LAZY_REACTIVE_DECODER.<Mono<Object>>update(
                lazyDecoder,
                decoder -> decoder.doOnNext(made -> {
                    synchronized (done) {
                        if (!done.getAndSet(true)) {
                            change.accept(made);
                        }
                    }
                }));
    }

    static @Nullable Object built(Object lazyDecoder) {
        Mono<Object> decoder = PrivateField.LAZY_REACTIVE_DECODER.read(lazyDecoder);
        return decoder == null ? null : decoder.block(DEADLINE);
    }

    /** A reactive decoder fetches its key set before its processor runs. A token with extra keys skips that fetch. */
    static void chooseKeysFirst(Object decoder, ConfigurableJWTProcessor<SecurityContext> processor, ExtraKeys extra) {
        PrivateField.REACTIVE_DECODER_PROCESSOR.<Converter<JWT, Mono<JWTClaimsSet>>>update(decoder, own -> token -> {
            if (!(token instanceof SignedJWT signed) || !extra.mayHaveAny()) {
                return own.convert(token);
            }
            return Mono.<List<? extends Key>>fromCallable(() -> extra.select(signed.getHeader()))
                    .subscribeOn(Schedulers.boundedElastic())
                    .map(keys -> process(processor, signed, keys))
                    .switchIfEmpty(Mono.defer(() -> Objects.requireNonNull(own.convert(token))));
        });
    }

    private static JWTClaimsSet process(
            ConfigurableJWTProcessor<SecurityContext> processor, SignedJWT token, List<? extends Key> keys) {
        try {
            return processor.process(token, new KeyChoice.ChosenKeys(keys));
        } catch (BadJOSEException e) {
            throw new BadJwtException("Failed to validate the token", e);
        } catch (JOSEException e) {
            throw new JwtException("Failed to validate the token", e);
        }
    }
}
