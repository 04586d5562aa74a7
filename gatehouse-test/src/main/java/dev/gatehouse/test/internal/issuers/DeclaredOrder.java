package dev.gatehouse.test.internal.issuers;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;

/**
 * The order in which the app's own files list its issuers. Boot binds the strongest source first, so a test that
 * overrides one key of the second issuer would otherwise make that issuer the first.
 */
final class DeclaredOrder {
    private static final ConfigurationPropertyName ISSUERS = ConfigurationPropertyName.of("gatehouse.issuers");

    private DeclaredOrder() {}

    static Comparator<IssuerStub> in(Environment environment) {
        List<String> names = new ArrayList<>();
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource listed) {
                names.addAll(
                        0,
                        listed.stream()
                                .filter(ISSUERS::isAncestorOf)
                                .map(key -> key.getElement(2, ConfigurationPropertyName.Form.ORIGINAL))
                                .distinct()
                                .toList());
            }
        }
        return Comparator.comparingInt(stub -> names.indexOf(stub.name()));
    }
}
