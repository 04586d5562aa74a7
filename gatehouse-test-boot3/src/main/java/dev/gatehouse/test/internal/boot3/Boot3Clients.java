package dev.gatehouse.test.internal.boot3;

import dev.gatehouse.test.internal.support.KitBeans;
import dev.gatehouse.test.internal.support.Libraries;
import dev.gatehouse.test.internal.web.TokenExchangeFilter;
import dev.gatehouse.test.internal.web.TokenInterceptor;
import java.util.List;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.test.web.client.TestRestTemplate;
import org.springframework.boot.test.web.reactive.server.WebTestClientBuilderCustomizer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;

/**
 * Makes the test clients that Boot 3 sets up send the test's token. All instances are equal, so Spring's context cache
 * is unaffected.
 */
record Boot3Clients() implements ContextCustomizerFactory, ContextCustomizer {

    @Override
    public ContextCustomizer createContextCustomizer(
            Class<?> testClass, List<ContextConfigurationAttributes> attributes) {
        return this;
    }

    @Override
    public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration configuration) {
        if (Libraries.WEB_FLUX && context.getBeanFactory() instanceof BeanDefinitionRegistry registry) {
            WebTestClients.register(registry, context.getEnvironment());
        }
        if (Libraries.has("org.springframework.web.client.RestTemplate")) {
            context.getBeanFactory().addBeanPostProcessor(new TestRestTemplates(context.getEnvironment()));
        }
    }

    private static final class WebTestClients {
        static void register(BeanDefinitionRegistry registry, Environment environment) {
            KitBeans.register(
                    registry,
                    WebTestClientBuilderCustomizer.class,
                    () -> builder -> builder.filter(new TokenExchangeFilter(environment)));
        }
    }

    private record TestRestTemplates(Environment environment) implements BeanPostProcessor {
        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            if (bean instanceof TestRestTemplate template) {
                template.getRestTemplate().getInterceptors().add(new TokenInterceptor(environment));
            }
            return bean;
        }
    }
}
