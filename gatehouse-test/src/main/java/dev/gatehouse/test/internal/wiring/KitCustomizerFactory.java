package dev.gatehouse.test.internal.wiring;

import dev.gatehouse.test.internal.issuers.SharedIssuerServer;
import java.util.List;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;

/** Found by Spring's test framework through {@code spring.factories}. */
final class KitCustomizerFactory implements ContextCustomizerFactory {

    @Override
    public ContextCustomizer createContextCustomizer(
            Class<?> testClass, List<ContextConfigurationAttributes> attributes) {
        SharedIssuerServer.startInBackground();
        return new KitCustomizer();
    }
}
