package dev.gatehouse.test.internal.issuers;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.env.OriginTrackedMapPropertySource;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.Resource;

/** Reads the app's properties as they would be without the kit. */
record OriginalProperties(ConfigurableEnvironment environment, Predicate<PropertySource<?>> isTheKits) {
    /** The folders into which Maven, Gradle and IDEs copy test resources, and the files of a test profile. */
    private static final Pattern TEST_FILE = Pattern.compile(
            ".*(/test-classes/|/(resources|out|bin)/\\w*[tT]est\\w*/|/application-([^/]*[tT]est[^/]*|it)\\.\\w+$).*");

    /** A placeholder that nothing resolves stays in the value. */
    @Nullable
    String get(String key) {
        return read(key, source -> true);
    }

    /** Returns whether a test had a hand in the value. If not, it is what the app has on a developer's machine. */
    boolean isSetByATest(String key) {
        return !Objects.equals(
                get(key), read(key, source -> source instanceof SystemEnvironmentPropertySource || isAppFile(source)));
    }

    private static boolean isAppFile(PropertySource<?> source) {
        if (!(source instanceof OriginTrackedMapPropertySource file) || file.getPropertyNames().length == 0) {
            return false;
        }
        try {
            Resource resource = file.getOrigin(file.getPropertyNames()[0]) instanceof TextResourceOrigin origin
                    ? origin.getResource()
                    : null;
            return resource != null
                    && !TEST_FILE.matcher(resource.getURL().toString()).matches();
        } catch (IOException notAFile) {
            return false;
        }
    }

    private @Nullable String read(String key, Predicate<PropertySource<?>> counts) {
        List<PropertySource<?>> sources = environment.getPropertySources().stream()
                .filter(source -> !isTheKits.test(source)
                        && !ConfigurationPropertySources.isAttachedConfigurationPropertySource(source))
                .filter(counts)
                .toList();
        try {
            return new Binder(
                            ConfigurationPropertySources.from(sources),
                            new PropertySourcesPlaceholdersResolver(sources))
                    .bind(ConfigurationPropertyName.adapt(key, '.'), Bindable.of(String.class))
                    .orElse(null);
        } catch (BindException unreadable) {
            return null;
        }
    }
}
