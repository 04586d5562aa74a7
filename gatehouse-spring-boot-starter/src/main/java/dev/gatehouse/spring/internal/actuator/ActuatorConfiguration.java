package dev.gatehouse.spring.internal.actuator;

import dev.gatehouse.core.internal.TokenVerifier;
import dev.gatehouse.spring.internal.config.Config;
import dev.gatehouse.spring.internal.routes.Routes;
import dev.gatehouse.spring.internal.store.Store;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Each part is there only when its library is. */
@Configuration(proxyBeanMethods = false)
public class ActuatorConfiguration {

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(HealthIndicator.class)
    static class HealthConfiguration {
        @Bean
        @ConditionalOnEnabledHealthIndicator("gatehouse")
        @ConditionalOnMissingBean(name = "gatehouseHealthIndicator")
        HealthIndicator gatehouseHealthIndicator(TokenVerifier verifier, Store store, Config config) {
            return new IssuerHealth(verifier, store, config.properties());
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterRegistry.class)
    static class MetricsConfiguration {
        @Bean
        Meters gatehouseMeters(ObjectProvider<TokenVerifier> verifier, ObjectProvider<Store> store) {
            return new Meters(verifier::getObject, store::getObject);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    static class EndpointConfiguration {
        @Bean
        @ConditionalOnAvailableEndpoint
        GatehouseEndpoint gatehouseEndpoint(TokenVerifier verifier, Routes routes) {
            return new GatehouseEndpoint(verifier.issuers(), routes);
        }
    }
}
