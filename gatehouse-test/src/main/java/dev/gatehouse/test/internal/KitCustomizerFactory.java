package dev.gatehouse.test.internal;

import dev.gatehouse.test.internal.issuers.SharedServer;
import java.util.List;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;

/** Found by Spring's test framework through {@code spring.factories}. */
final class KitCustomizerFactory implements ContextCustomizerFactory {

    @Override
    public ContextCustomizer createContextCustomizer(
            Class<?> testClass, List<ContextConfigurationAttributes> attributes) {
        SharedServer.startInBackground();
        return new KitCustomizer();
    }
}
