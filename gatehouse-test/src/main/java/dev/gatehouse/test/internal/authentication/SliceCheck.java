package dev.gatehouse.test.internal.authentication;

import dev.gatehouse.test.internal.support.LibraryInternals;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.MethodMetadata;
import org.springframework.core.type.filter.TypeFilter;
import org.springframework.stereotype.Component;
import org.springframework.util.ClassUtils;

/** Notices that a web slice left out the app's own filter chain, and would test a default one in its place. */
final class SliceCheck {
    private static final List<String> WEB_SLICE_BEANS = List.of(LibraryInternals.WEB_MVC_BEAN, "webHandler");
    private static final Set<String> CHAIN_TYPES = Set.of(
            "org.springframework.security.web.SecurityFilterChain",
            "org.springframework.security.web.server.SecurityWebFilterChain");

    private SliceCheck() {}

    static Optional<String> missingChain(ConfigurableApplicationContext context) {
        boolean webSlice = context.containsBean(LibraryInternals.SLICE_FILTER_BEAN)
                && WEB_SLICE_BEANS.stream().anyMatch(context::containsBean)
                && AutoConfigurationPackages.has(context);
        if (!webSlice || hasOwnChain(context.getBeanFactory())) {
            return Optional.empty();
        }
        List<String> leftOut = classesWithChains(context);
        if (leftOut.isEmpty()) {
            return Optional.empty();
        }
        String literals = leftOut.stream().map(name -> name + ".class").collect(Collectors.joining(", "));
        return Optional.of("This slice left out the app's own security filter chain, so it would test a default chain"
                + " instead of the app's rules. Add @Import(" + (leftOut.size() == 1 ? literals : "{" + literals + "}")
                + ") to the test class.");
    }

    private static boolean hasOwnChain(ConfigurableListableBeanFactory beans) {
        for (String name : beans.getBeanDefinitionNames()) {
            if (beans.getBeanDefinition(name) instanceof AnnotatedBeanDefinition bean
                    && bean.getFactoryMethodMetadata() != null
                    && makesChain(bean.getFactoryMethodMetadata())) {
                String owner = bean.getFactoryMethodMetadata().getDeclaringClassName();
                if (!owner.startsWith("org.springframework.") && !owner.startsWith("dev.gatehouse.spring.")) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Scans as the whole app would: profiles and conditions count, and the tests' own classes do not. */
    private static List<String> classesWithChains(ConfigurableApplicationContext context) {
        var scanner = new ClassPathScanningCandidateComponentProvider(false, context.getEnvironment()) {
            @Override
            protected @Nullable BeanDefinitionRegistry getRegistry() {
                return context.getBeanFactory() instanceof BeanDefinitionRegistry registry ? registry : null;
            }
        };
        scanner.setResourceLoader(context);
        scanner.addIncludeFilter((reader, readers) -> {
            AnnotationMetadata type = reader.getAnnotationMetadata();
            return type.isAnnotated(Component.class.getName())
                    && !type.isAnnotated(SpringBootConfiguration.class.getName())
                    && type.getAnnotatedMethods(Bean.class.getName()).stream().anyMatch(SliceCheck::makesChain)
                    && !(context.containsBean(LibraryInternals.TEST_FILTER_BEAN)
                            && context.getBean(LibraryInternals.TEST_FILTER_BEAN, TypeFilter.class)
                                    .match(reader, readers));
        });
        return AutoConfigurationPackages.get(context).stream()
                .flatMap(base -> scanner.findCandidateComponents(base).stream())
                .map(BeanDefinition::getBeanClassName)
                .filter(Objects::nonNull)
                .filter(name -> !isLoaded(context, name))
                .map(ClassUtils::getShortName)
                .distinct()
                .sorted()
                .toList();
    }

    /** A class that is in the context and made no chain has switched it off by a condition on the method. */
    private static boolean isLoaded(ConfigurableApplicationContext context, String className) {
        return context.getBeanNamesForType(ClassUtils.resolveClassName(className, context.getClassLoader())).length > 0;
    }

    private static boolean makesChain(MethodMetadata method) {
        return CHAIN_TYPES.contains(method.getReturnTypeName());
    }
}
