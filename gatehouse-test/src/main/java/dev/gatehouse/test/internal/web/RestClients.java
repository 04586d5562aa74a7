package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.run.RunningTest;
import dev.gatehouse.test.internal.support.KitBeans;
import java.io.IOException;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.resttestclient.autoconfigure.RestTestClientBuilderCustomizer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.http.HttpRequest;
import org.springframework.http.client.ClientHttpRequestExecution;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.ClientHttpResponse;

/** Adds the token to the requests of the {@code RestTestClient} and {@code TestRestTemplate} that Boot sets up. */
record RestClients(OutgoingRequests outgoing) implements ClientHttpRequestInterceptor {
    static final String CUSTOMIZER =
            "org.springframework.boot.resttestclient.autoconfigure.RestTestClientBuilderCustomizer";

    private static final String TEMPLATE_BEAN = "org.springframework.boot.resttestclient.TestRestTemplate";

    static void register(
            ConfigurableApplicationContext context, BeanDefinitionRegistry registry, OutgoingRequests outgoing) {
        RestClients interceptor = new RestClients(outgoing);
        KitBeans.register(
                registry,
                RestTestClientBuilderCustomizer.class,
                () -> builder -> builder.requestInterceptor(interceptor));
        context.getBeanFactory().addBeanPostProcessor(new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                if (bean.getClass().getName().equals(TEMPLATE_BEAN)) {
                    Templates.intercept(bean, interceptor);
                }
                return bean;
            }
        });
    }

    @Override
    public ClientHttpResponse intercept(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
            throws IOException {
        RunningTest test = RunningTest.current();
        if (test == null) {
            return execution.execute(request, body);
        }
        outgoing.prepare(test, request.getHeaders(), request.getMethod(), request.getURI());
        ClientHttpResponse response = execution.execute(request, body);
        AssertionError failure = test.takeFailure();
        if (failure != null) {
            response.close();
            throw failure;
        }
        return response;
    }

    /** Apart, because the template needs a Boot module that the app may lack. */
    private static final class Templates {
        @SuppressWarnings("removal") // Boot 4.2 deprecates it, and apps still use it
        static void intercept(Object template, ClientHttpRequestInterceptor interceptor) {
            ((org.springframework.boot.resttestclient.TestRestTemplate) template)
                    .getRestTemplate()
                    .getInterceptors()
                    .add(interceptor);
        }
    }
}
