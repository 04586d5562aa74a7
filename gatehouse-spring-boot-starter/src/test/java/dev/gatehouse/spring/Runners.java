package dev.gatehouse.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.spring.internal.config.ConfigurationMistake;
import java.util.Map;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;
import org.springframework.util.function.ThrowingSupplier;

/** Contexts with Gatehouse in them, started without a server. */
final class Runners {
    static final String SECRET = "a secret of well over thirty-two bytes";
    static final String[] ONE_ISSUER = {
        "gatehouse.issuers.main.issuer-uri=main",
        "gatehouse.issuers.main.secret=" + SECRET,
        "gatehouse.issuers.main.audiences=api"
    };
    static final AutoConfigurations GATEHOUSE = AutoConfigurations.of(GatehouseAutoConfiguration.class);

    private Runners() {}

    static ApplicationContextRunner plain() {
        return new ApplicationContextRunner().withConfiguration(GATEHOUSE);
    }

    static ApplicationContextInitializer<ConfigurableApplicationContext> yaml(String text) {
        Resource file = new ByteArrayResource(text.getBytes(UTF_8), "application.yaml");
        return context -> ThrowingSupplier.of(() -> new YamlPropertySourceLoader().load("application.yaml", file))
                .get()
                .forEach(context.getEnvironment().getPropertySources()::addFirst);
    }

    static ApplicationContextInitializer<ConfigurableApplicationContext> variables(Map<String, Object> variables) {
        String name = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
        return context -> context.getEnvironment()
                .getPropertySources()
                .addFirst(new SystemEnvironmentPropertySource(name, variables));
    }

    static String mistakeOf(Throwable failure) {
        assertThat(failure).as("the failure to start").isNotNull();
        Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
        assertThat(cause).isInstanceOf(ConfigurationMistake.class);
        return cause.getMessage();
    }
}
