package dev.gatehouse.test.internal.support;

import java.util.function.Supplier;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Registers the kit's beans under their type's name, where no bean of the app can clash with them. */
public final class KitBeans {
    private KitBeans() {}

    public static <T> void register(BeanDefinitionRegistry registry, Class<T> type, Supplier<T> supplier) {
        define(registry, type, supplier, false);
    }

    /** Registers a bean that is made on first use, and gives way to a bean of the same type that the test defines. */
    public static <T> void registerLazy(BeanDefinitionRegistry registry, Class<T> type, Supplier<T> supplier) {
        define(registry, type, supplier, true);
    }

    private static <T> void define(BeanDefinitionRegistry registry, Class<T> type, Supplier<T> supplier, boolean lazy) {
        RootBeanDefinition definition = new RootBeanDefinition(type, supplier);
        definition.setLazyInit(lazy);
        definition.setFallback(lazy);
        definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
        registry.registerBeanDefinition(type.getName(), definition);
    }
}
