package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.support.Libraries;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.context.WebApplicationContext;

/** Registers the adapters for whichever web stacks and test clients the app has. */
public final class WebBeans {
    private WebBeans() {}

    public static void register(ConfigurableApplicationContext context, BeanDefinitionRegistry registry) {
        if (Libraries.SERVLET && context instanceof WebApplicationContext) {
            ServletCallerFilter.register(registry);
            WatchedFilterChainProxy.register(context);
            if (Libraries.WEB_MVC) {
                UnfilteredRequests.register(registry);
                AuthenticationSharing.SharingInterceptor.register(context, registry);
            }
        }
        if (Libraries.WEB_FLUX && !(Libraries.SERVLET && context instanceof WebApplicationContext)) {
            ReactiveCallerFilter.register(context, registry);
            AuthenticationSharing.SharingWebFilter.register(registry);
            if (Libraries.COROUTINES) {
                OpenRequests.register(registry);
            }
        }
        if (Libraries.BOOT_4) {
            Boot4Clients.register(context, registry);
        }
    }
}
