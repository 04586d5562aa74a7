package dev.gatehouse.spring.internal.autoconfigure;

import dev.gatehouse.spring.internal.actuator.ActuatorConfiguration;
import dev.gatehouse.spring.internal.openapi.OpenApiConfiguration;
import dev.gatehouse.spring.internal.reactive.ReactiveConfiguration;
import dev.gatehouse.spring.internal.servlet.ServletConfiguration;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportRuntimeHints;

/** Every bean of the starter. */
@Configuration(proxyBeanMethods = false)
@ImportRuntimeHints(GatehouseHints.class)
@Import({
    TokenConfiguration.class,
    AccessConfiguration.class,
    BlockingSecurityConfiguration.class,
    ReactiveSecurityConfiguration.class,
    ServletConfiguration.class,
    ReactiveConfiguration.class,
    ActuatorConfiguration.class,
    OpenApiConfiguration.class
})
public class GatehouseBeans {}
