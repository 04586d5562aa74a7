package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.test.AccessMatrix;
import dev.gatehouse.test.internal.matrix.http.ProbeBeans;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** Adds the matrix to a test's context. A test that does not use it pays for one header look-up per request. */
public final class MatrixBeans {

    private MatrixBeans() {}

    public static void register(BeanDefinitionRegistry registry) {
        ProbeBeans.register(registry);
        registerLazy(registry, "gatehouseMatrixRunner", MatrixRunner.class);
        registerLazy(registry, "gatehouseAccessMatrix", AccessMatrix.class);
    }

    private static void registerLazy(BeanDefinitionRegistry registry, String name, Class<?> type) {
        RootBeanDefinition definition = new RootBeanDefinition(type);
        definition.setLazyInit(true);
        registry.registerBeanDefinition(name, definition);
    }
}
