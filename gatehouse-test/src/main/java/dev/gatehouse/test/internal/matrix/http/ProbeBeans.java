package dev.gatehouse.test.internal.matrix.http;

import dev.gatehouse.test.internal.support.Libraries;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.HierarchicalBeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.type.AnnotationMetadata;

/** Registers the probe. The actuator also imports this class into the child context of a management port. */
public final class ProbeBeans implements ImportBeanDefinitionRegistrar {
    private static final String PROBE = "gatehouseMatrixProbe";

    public static void register(BeanDefinitionRegistry registry) {
        define(registry, PROBE, Probe.class);
        registerServletProbe(registry);
        if (Libraries.WEB_FLUX) {
            define(registry, "gatehouseMatrixReactiveProbe", ReactiveProbe.class);
        }
    }

    /** A child context inherits WebFlux filters, but not servlet filters. */
    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        BeanFactory parent = registry instanceof HierarchicalBeanFactory child ? child.getParentBeanFactory() : null;
        if (parent != null && parent.containsBean(PROBE) && !registry.containsBeanDefinition(PROBE)) {
            registerServletProbe(registry);
            define(registry, "gatehouseMatrixManagementLink", ManagementLink.class);
        }
    }

    private static void registerServletProbe(BeanDefinitionRegistry registry) {
        if (Libraries.WEB_MVC) {
            define(registry, "gatehouseMatrixServletProbe", ServletProbe.class);
        }
    }

    private static void define(BeanDefinitionRegistry registry, String name, Class<?> type) {
        RootBeanDefinition definition = new RootBeanDefinition(type);
        definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
        definition.setLazyInit(false);
        registry.registerBeanDefinition(name, definition);
    }

    /** Hands the child context to the probe, as Boot offers no way to it from the parent. */
    static final class ManagementLink {
        ManagementLink(Probe probe, ApplicationContext child) {
            probe.managementContext(child);
        }
    }
}
