package dev.gatehouse.spring.internal.servlet;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;
import org.springframework.web.servlet.handler.MappedInterceptor;

/** The parts that work inside Spring MVC's dispatcher. An app on Jersey or plain servlets has none. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(DispatcherServlet.class)
class SpringMvcConfiguration {
    /** Every handler mapping takes beans of this type, also the actuator's and those on the management port. */
    @Bean
    MappedInterceptor gatehouseRouteInterceptor(
            ObjectProvider<RouteGuard> guard, ObjectProvider<AbstractHandlerMapping> mappings) {
        return new MappedInterceptor(null, new RouteInterceptor(guard, mappings));
    }

    @Bean
    DenialExceptionResolver gatehouseDenialExceptionResolver(ObjectProvider<HandlerExceptionResolver> resolvers) {
        return new DenialExceptionResolver(resolvers);
    }
}
