package dev.gatehouse.spring.internal.config;

import java.util.Map;
import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.core.Ordered;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/** Raises Boot's 8 KB header limit, at which the server turns a large token away before any filter sees it. */
final class HeaderLimit implements EnvironmentPostProcessor, Ordered {
    private static final String KEY = "server.max-http-request-header-size";

    @Override
    public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
        if (GatehouseProperties.isEnabledIn(environment) && !environment.containsProperty(KEY)) {
            environment.getPropertySources().addLast(new MapPropertySource("gatehouseDefaults", Map.of(KEY, "32KB")));
        }
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }
}
