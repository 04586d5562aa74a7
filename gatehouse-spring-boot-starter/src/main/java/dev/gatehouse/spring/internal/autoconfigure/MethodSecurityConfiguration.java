package dev.gatehouse.spring.internal.autoconfigure;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;

/** Turns method security on, unless the app has done so itself. */
@Configuration(proxyBeanMethods = false)
class MethodSecurityConfiguration {
    /** All three kinds of annotation are on, because one that is silently ignored leaves its method open. */
    @Configuration(proxyBeanMethods = false)
    @Conditional(OnReactiveApp.Not.class)
    @ConditionalOnMissingBean(name = "preAuthorizeAuthorizationMethodInterceptor")
    @EnableMethodSecurity(securedEnabled = true, jsr250Enabled = true)
    static class Blocking {}

    @Configuration(proxyBeanMethods = false)
    @Conditional(OnReactiveApp.class)
    @ConditionalOnMissingBean(name = "preAuthorizeAuthorizationMethodInterceptor")
    @EnableReactiveMethodSecurity
    static class Reactive {
        @Bean
        SmartInitializingSingleton gatehouseIgnoredAnnotations(ListableBeanFactory beans) {
            return () -> IgnoredAnnotations.refuseAnyIn(beans);
        }
    }
}
