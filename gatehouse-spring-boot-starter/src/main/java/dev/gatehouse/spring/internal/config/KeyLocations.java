package dev.gatehouse.spring.internal.config;

import static dev.gatehouse.core.internal.support.Text.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.core.internal.issuer.IssuerSettings;
import dev.gatehouse.core.internal.keys.KeyFiles;
import java.io.IOException;
import java.io.InputStream;
import org.springframework.boot.io.ApplicationResourceLoader;
import org.springframework.core.io.ResourceLoader;

/** Reads a key from where a property points, or from the property itself, as an environment variable may hold it. */
final class KeyLocations {
    private static final int SHORTEST_KEY = 60;

    private final ResourceLoader resources;

    KeyLocations(ResourceLoader resources) {
        this.resources = ApplicationResourceLoader.get(resources, true);
    }

    /** Throws {@link IllegalArgumentException}, never with a key in it. */
    byte[] read(String value) {
        String location = value.strip();
        if (IssuerSettings.isUnresolved(location)) {
            throw new IllegalArgumentException(
                    "The value holds a ${placeholder} that nothing resolves. Set that property or environment variable.");
        }
        if (location.contains("-----BEGIN") || location.matches("(?s)[\"']?\\{.*")) {
            return location.getBytes(UTF_8);
        }
        if (location.matches("(?is)(https?|ftp)://.*")) {
            throw new IllegalArgumentException("Keys are not downloaded from here. Use jwk-set-uri, or a file.");
        }
        try (InputStream file = resources.getResource(location).getInputStream()) {
            return file.readNBytes(KeyFiles.MAX_BYTES + 1);
        } catch (IOException | RuntimeException e) {
            // A long value may be the key itself, without its BEGIN line.
            String named = location.length() < SHORTEST_KEY || location.matches("(file|classpath):.*|.*\\.\\w+")
                    ? quote(location)
                    : "The value";
            throw new IllegalArgumentException(
                    named + " cannot be read (" + e.getClass().getSimpleName()
                            + "). Give a path, classpath:NAME, or the key's own text with its BEGIN and END lines.");
        }
    }
}
