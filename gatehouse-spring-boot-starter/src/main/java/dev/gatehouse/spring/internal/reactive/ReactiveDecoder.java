package dev.gatehouse.spring.internal.reactive;

import dev.gatehouse.spring.internal.authentication.Authenticator;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import reactor.core.publisher.Mono;

/** Gatehouse's checks as a {@link ReactiveJwtDecoder}, for use outside HTTP. */
public record ReactiveDecoder(Authenticator authenticator, boolean hasTenantPolicy) implements ReactiveJwtDecoder {

    @Override
    public Mono<Jwt> decode(String token) {
        return Mono.defer(() -> BlockingOffload.run(
                () -> authenticator.beginDecoding(token), hasTenantPolicy || authenticator.runsAppCode()));
    }
}
