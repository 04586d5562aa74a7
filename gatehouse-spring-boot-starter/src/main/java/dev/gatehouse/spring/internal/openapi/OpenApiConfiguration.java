package dev.gatehouse.spring.internal.openapi;

import dev.gatehouse.core.internal.TokenVerifier;
import dev.gatehouse.spring.internal.config.Config;
import dev.gatehouse.spring.internal.routes.Routes;
import org.apache.commons.logging.LogFactory;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The beans behind {@code gatehouse.openapi.enabled}. */
@Configuration(proxyBeanMethods = false)
public class OpenApiConfiguration {
    private static final String SPRINGDOC = "org.springdoc.core.customizers.GlobalOpenApiCustomizer";

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = SPRINGDOC)
    static class WithSpringdoc {
        @Bean
        GlobalOpenApiCustomizer gatehouseOpenApi(Config config, TokenVerifier verifier, Routes routes) {
            return config.properties().openapi().enabled()
                    ? new RouteDocumenter(
                            routes,
                            verifier.issuers().all(),
                            config.properties().issuers())
                    : document -> {};
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingClass(SPRINGDOC)
    static class WithoutSpringdoc {
        /** Only a warning, because many builds leave springdoc out of their production jar. */
        @Bean
        InitializingBean gatehouseOpenApiWarning(Config config) {
            return () -> {
                if (config.properties().openapi().enabled()) {
                    LogFactory.getLog("dev.gatehouse")
                            .warn("gatehouse.openapi.enabled has no effect, because springdoc is not on the class path."
                                    + " Add one of the springdoc-openapi starters.");
                }
            };
        }
    }
}
