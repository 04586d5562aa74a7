package dev.gatehouse.spring.internal.autoconfigure;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.core.TenantPolicy;
import dev.gatehouse.spring.internal.authentication.AppHooks;
import dev.gatehouse.spring.internal.authentication.Authenticator;
import dev.gatehouse.spring.internal.reactive.ReactiveDecoder;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.convert.converter.Converter;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenAuthenticationConverter;
import reactor.core.publisher.Mono;

/** The decoder and converters of a reactive app. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnReactiveApp.class)
class ReactiveSecurityConfiguration {
    private static final Duration CONVERTER_DEADLINE = Duration.ofSeconds(30);

    /** Known by identity, since a test's spy has the same class. */
    private final AtomicReference<Object> ownDecoder = new AtomicReference<>();

    /** Adds the app's reactive converters. It has no Reactor type, so that a servlet app can ask for it. */
    interface Converters {
        AppHooks addTo(AppHooks hooks);
    }

    @Bean(ReplacedDecoder.BEAN)
    @ConditionalOnMissingBean
    ReactiveJwtDecoder gatehouseJwtDecoder(Authenticator authenticator, ObjectProvider<TenantPolicy> tenantPolicy) {
        ReactiveJwtDecoder decoder = new ReactiveDecoder(authenticator, tenantPolicy.getIfAvailable() != null);
        ownDecoder.set(decoder);
        return decoder;
    }

    // The app's code runs on a thread that may block, so these can wait for a Mono.

    @Bean
    ReplacedDecoder gatehouseReplacedDecoder(ListableBeanFactory beans) {
        return ReplacedDecoder.find(
                beans,
                ReactiveJwtDecoder.class,
                bean -> bean == ownDecoder.get(),
                decoder -> token -> Mono.justOrEmpty(decoder.decode(token))
                        .flatMap(jwt -> jwt)
                        .blockOptional()
                        .orElseThrow(() -> new BadJwtException("the decoder returned nothing")));
    }

    @Bean
    Converters gatehouseReactiveConverters(
            ObjectProvider<Converter<Jwt, ? extends Mono<? extends AbstractAuthenticationToken>>> converters,
            ObjectProvider<ReactiveOpaqueTokenAuthenticationConverter> opaqueConverters) {
        Converter<Jwt, ? extends Mono<? extends AbstractAuthenticationToken>> converter = converters.getIfAvailable();
        ReactiveOpaqueTokenAuthenticationConverter opaque = opaqueConverters.getIfAvailable();
        return hooks -> new AppHooks(
                hooks.validators(),
                hooks.providers(),
                converter == null ? hooks.converter() : jwt -> await(requireNonNull(converter.convert(jwt))),
                opaque == null
                        ? hooks.opaqueConverter()
                        : (token, principal) -> await(opaque.convert(token, principal)));
    }

    private static Authentication await(Mono<? extends Authentication> converted) {
        return converted
                .timeout(CONVERTER_DEADLINE)
                .onErrorMap(
                        TimeoutException.class,
                        late -> new AuthenticationServiceException("the converter did not answer", late))
                .blockOptional()
                .orElseThrow(() -> new BadCredentialsException("the converter returned no caller"));
    }
}
