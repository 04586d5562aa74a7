package dev.gatehouse.spring.internal.autoconfigure;

import dev.gatehouse.core.internal.keys.NativeCrypto;
import dev.gatehouse.spring.internal.config.GatehouseProperties;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.aot.hint.TypeReference;
import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;

/** What a native image must keep. */
final class GatehouseHints implements RuntimeHintsRegistrar {
    // Caffeine picks a generated class by name, from the features that a cache uses.
    private static final List<String> CAFFEINE_CLASSES = List.of("SSMS", "SSMW", "PSMS", "PSMW");

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        BindableRuntimeHintsRegistrar.forTypes(GatehouseProperties.class).registerHints(hints, loader);
        // The check for unknown keys reads the records' components.
        new BindingReflectionHintsRegistrar().registerReflectionHints(hints.reflection(), GatehouseProperties.class);
        for (String name : CAFFEINE_CLASSES) {
            hints.reflection()
                    .registerType(
                            TypeReference.of("com.github.benmanes.caffeine.cache." + name),
                            MemberCategory.INVOKE_DECLARED_CONSTRUCTORS,
                            MemberCategory.ACCESS_DECLARED_FIELDS);
        }
        hints.reflection()
                .registerTypeIfPresent(
                        loader,
                        NativeCrypto.PROVIDER_CLASS,
                        MemberCategory.ACCESS_PUBLIC_FIELDS,
                        MemberCategory.INVOKE_PUBLIC_METHODS);
    }
}
