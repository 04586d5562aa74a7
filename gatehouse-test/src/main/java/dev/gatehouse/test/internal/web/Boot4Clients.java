package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.support.KitBeans;
import dev.gatehouse.test.internal.support.Libraries;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.resttestclient.autoconfigure.RestTestClientBuilderCustomizer;
import org.springframework.boot.webtestclient.autoconfigure.WebTestClientBuilderCustomizer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;

/**
 * Makes the test clients that Boot 4 sets up send the test's token. Each client has a class of its own, because the app
 * may lack its library. The artifact gatehouse-test-boot3 does the same for Boot 3.
 */
final class Boot4Clients {
    private Boot4Clients() {}

    static void register(ConfigurableApplicationContext context, BeanDefinitionRegistry registry) {
        if (Libraries.WEB_FLUX
                && Libraries.has(
                        "org.springframework.boot.webtestclient.autoconfigure.WebTestClientBuilderCustomizer")) {
            WebTestClients.register(registry, context.getEnvironment());
        }
        if (Libraries.has("org.springframework.boot.resttestclient.autoconfigure.RestTestClientBuilderCustomizer")) {
            RestTestClients.register(registry, context.getEnvironment());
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

    private static final class RestTestClients {
        static void register(BeanDefinitionRegistry registry, Environment environment) {
            KitBeans.register(
                    registry,
                    RestTestClientBuilderCustomizer.class,
                    () -> builder -> builder.requestInterceptor(new TokenInterceptor(environment)));
        }
    }

    private record TestRestTemplates(Environment environment) implements BeanPostProcessor {
        @Override
        @SuppressWarnings("removal") // Boot 4.2 deprecates the template, and apps still use it
        public Object postProcessAfterInitialization(Object bean, String name) {
            // By name, because loading the class needs a Boot module that the app may lack.
            if (bean.getClass().getName().equals("org.springframework.boot.resttestclient.TestRestTemplate")) {
                ((org.springframework.boot.resttestclient.TestRestTemplate) bean)
                        .getRestTemplate()
                        .getInterceptors()
                        .add(new TokenInterceptor(environment));
            }
            return bean;
        }
    }
}
