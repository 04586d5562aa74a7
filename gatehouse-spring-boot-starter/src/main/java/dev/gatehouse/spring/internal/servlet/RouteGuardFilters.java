package dev.gatehouse.spring.internal.servlet;

import dev.gatehouse.spring.internal.config.Config;
import dev.gatehouse.spring.internal.endpoints.OwnEndpoints;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.EnumSet;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/** Puts the {@link RouteGuard} in front of every servlet of one server. The management server imports this too. */
public class RouteGuardFilters {
    /** Just after Spring Security, for the app's filters that answer requests themselves. */
    @Bean
    FilterRegistrationBean<Filter> gatehouseFirstRouteGuard(
            ObjectProvider<RouteGuard> guard, Config config, Environment environment) {
        FilterRegistrationBean<Filter> registration = registration(guard, config);
        registration.setOrder(
                environment.getProperty("spring.security.filter.order", int.class, OwnEndpoints.FILTER_ORDER + 1) + 1);
        return registration;
    }

    /** After every other filter, since any of them may change the path or the method. */
    @Bean
    FilterRegistrationBean<Filter> gatehouseLastRouteGuard(ObjectProvider<RouteGuard> guard, Config config) {
        FilterRegistrationBean<Filter> registration = registration(guard, config);
        registration.setOrder(Ordered.LOWEST_PRECEDENCE);
        registration.setMatchAfter(true);
        return registration;
    }

    private static FilterRegistrationBean<Filter> registration(ObjectProvider<RouteGuard> guard, Config config) {
        FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(new GuardFilter(guard));
        registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
        registration.setEnabled(config.properties().hasRoutes());
        return registration;
    }

    private static final class GuardFilter extends HttpFilter {
        private final SingletonSupplier<RouteGuard> guard;

        /** Servlet filters are made before the app's own beans are ready, so the guard is looked up later. */
        GuardFilter(ObjectProvider<RouteGuard> guard) {
            this.guard = SingletonSupplier.of(guard::getObject);
        }

        @Override
        protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            if (guard.obtain().allowsServlet(request, response)) {
                chain.doFilter(request, response);
            }
        }
    }
}
