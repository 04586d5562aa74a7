package dev.gatehouse.spring.internal.autoconfigure;

import dev.gatehouse.spring.internal.actuator.ActuatorConfiguration;
import dev.gatehouse.spring.internal.config.ConfigurationMistake;
import dev.gatehouse.spring.internal.openapi.OpenApiConfiguration;
import dev.gatehouse.spring.internal.reactive.ReactiveConfiguration;
import dev.gatehouse.spring.internal.servlet.ServletConfiguration;
import dev.gatehouse.spring.internal.stomp.StompConfiguration;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.core.env.Environment;

/** Every bean of the starter. */
@Configuration(proxyBeanMethods = false)
@ImportRuntimeHints(GatehouseHints.class)
// Method security stays on when Gatehouse is off, or every annotated method would be open.
@Import(MethodSecurityConfiguration.class)
public class GatehouseBeans {
    @Configuration(proxyBeanMethods = false)
    @Conditional(OnEnabled.class)
    @Import({
        TokenConfiguration.class,
        AccessConfiguration.class,
        BlockingSecurityConfiguration.class,
        ReactiveSecurityConfiguration.class,
        ServletConfiguration.class,
        ReactiveConfiguration.class,
        StompConfiguration.class,
        ActuatorConfiguration.class,
        OpenApiConfiguration.class
    })
    static class Enabled {}

    @Configuration(proxyBeanMethods = false)
    @Conditional(OnEnabled.Not.class)
    static class Disabled {
        @Bean
        SmartInitializingSingleton gatehouseDisabledWarning(Environment environment) {
            if (Binder.get(environment)
                    .bind("gatehouse.stomp.enabled", Boolean.class)
                    .orElseGet(() -> false)) {
                throw new ConfigurationMistake(
                        "gatehouse.enabled is false, so no STOMP connection would be checked, although gatehouse.stomp.enabled is set.",
                        "Secure STOMP in another way, and then set gatehouse.stomp.enabled to false too.");
            }
            return () -> LogFactory.getLog("dev.gatehouse")
                    .warn(
                            "gatehouse.enabled is false, so gatehouse.issuers and gatehouse.routes do not apply. Spring Boot's default security, or the app's own filter chain, decides every request.");
        }
    }
}
