package dev.gatehouse.test.internal.wiring;

import dev.gatehouse.test.internal.support.Libraries;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringBootVersion;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;

/** Stops a Spring test if the app has the kit's artifact for another Boot, which would fail with a linkage error. */
final class KitArtifactCheck implements ContextCustomizerFactory {
    private static final boolean BOOT_3_ARTIFACT = Libraries.has("dev.gatehouse.test.internal.boot3.Boot3Clients");

    @Override
    public @Nullable ContextCustomizer createContextCustomizer(
            Class<?> testClass, List<ContextConfigurationAttributes> attributes) {
        check(SpringBootVersion.getVersion(), BOOT_3_ARTIFACT);
        return null;
    }

    static void check(String bootVersion, boolean boot3Artifact) {
        boolean boot3 = bootVersion.startsWith("3.5.");
        if (!boot3 && bootVersion.matches("[123]\\..*")) {
            throw new IllegalStateException(
                    "The Gatehouse test kit needs Spring Boot 3.5 or later, and this app has " + bootVersion + ".");
        }
        if (boot3 != boot3Artifact) {
            throw new IllegalStateException("This app has Spring Boot " + bootVersion + ", so replace its dependency "
                    + (boot3
                            ? "gatehouse-test with gatehouse-test-boot3."
                            : "gatehouse-test-boot3 with gatehouse-test."));
        }
    }
}
