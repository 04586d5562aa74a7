package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.run.SharedAuthentication;
import dev.gatehouse.test.internal.support.KitBeans;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.handler.MappedInterceptor;
import reactor.core.publisher.Mono;

/** Applies {@link SharedAuthentication} on each stack, after the app's security and before its handler. */
final class AuthenticationSharing {
    private AuthenticationSharing() {}

    /** An interceptor, since a hand-built MockMvc has none of the context's filters. */
    record SharingInterceptor(ApplicationContext context) implements HandlerInterceptor {
        static void register(ApplicationContext context, BeanDefinitionRegistry registry) {
            var definition = new RootBeanDefinition(
                    MappedInterceptor.class, () -> new MappedInterceptor(null, new SharingInterceptor(context)));
            definition.setRole(RootBeanDefinition.ROLE_INFRASTRUCTURE);
            registry.registerBeanDefinition(SharingInterceptor.class.getName(), definition);
        }

        @Override
        public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
            AbstractAuthenticationToken ofTest =
                    SharedAuthentication.takenFor(MovedTokenRequest.authorizationAsSent(request));
            if (ofTest != null) {
                SecurityContextHolderStrategy holder = context.getBeanProvider(SecurityContextHolderStrategy.class)
                        .getIfUnique(SecurityContextHolder::getContextHolderStrategy);
                SharedAuthentication.share(ofTest, holder.getContext());
            }
            return true;
        }
    }

    /** It has no order, which puts it after Spring Security's filter. */
    record SharingWebFilter() implements WebFilter {
        static void register(BeanDefinitionRegistry registry) {
            KitBeans.register(registry, SharingWebFilter.class, SharingWebFilter::new);
        }

        @Override
        public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
            AbstractAuthenticationToken ofTest =
                    SharedAuthentication.takenFor(MovedTokenExchanges.authorizationAsSent(exchange));
            return ofTest == null
                    ? chain.filter(exchange)
                    : ReactiveSecurityContextHolder.getContext()
                            .doOnNext(ofRequest -> SharedAuthentication.share(ofTest, ofRequest))
                            .then(Mono.defer(() -> chain.filter(exchange)));
        }
    }
}
