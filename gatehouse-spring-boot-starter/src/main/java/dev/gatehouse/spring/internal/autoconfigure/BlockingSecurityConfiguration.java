package dev.gatehouse.spring.internal.autoconfigure;

import dev.gatehouse.spring.internal.authentication.Authenticator;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.oauth2.jwt.JwtDecoder;

/** The decoder of an app that is not reactive. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnReactiveApp.Not.class)
class BlockingSecurityConfiguration {

    @Bean(ReplacedDecoder.BEAN)
    @ConditionalOnMissingBean
    JwtDecoder gatehouseJwtDecoder(Authenticator authenticator) {
        return authenticator.decoder();
    }

    @Bean
    ReplacedDecoder gatehouseReplacedDecoder(ListableBeanFactory beans, Authenticator authenticator) {
        return ReplacedDecoder.find(beans, JwtDecoder.class, authenticator.decoder()::equals, decoder -> decoder);
    }
}
