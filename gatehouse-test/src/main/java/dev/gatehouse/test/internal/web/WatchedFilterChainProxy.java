package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.authentication.AppAuthenticators;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.run.RunningTest;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.security.config.BeanIds;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.FilterChainProxy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.firewall.HttpFirewall;
import org.springframework.security.web.firewall.RequestRejectedHandler;

/**
 * Stands in front of Spring Security's filter, which every MockMvc with security has however it was built, and sees
 * which chain takes a request. It is a subclass because Spring Security's test support looks inside that bean.
 */
final class WatchedFilterChainProxy extends FilterChainProxy {
    static final String MET_SECURITY = WatchedFilterChainProxy.class.getName();

    private final FilterChainProxy app;
    private final ApplicationContext context;
    private final ServletCallerFilter callerFilter = new ServletCallerFilter();

    private WatchedFilterChainProxy(FilterChainProxy app, ApplicationContext context) {
        super(app.getFilterChains());
        this.app = app;
        this.context = context;
    }

    static void register(ConfigurableApplicationContext context) {
        context.getBeanFactory().addBeanPostProcessor(new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                return name.equals(BeanIds.SPRING_SECURITY_FILTER_CHAIN) && bean instanceof FilterChainProxy proxy
                        ? new WatchedFilterChainProxy(proxy, context)
                        : bean;
            }
        });
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        callerFilter.doFilter(request, response, (prepared, sameResponse) -> {
            if (prepared.getDispatcherType() == DispatcherType.REQUEST) {
                watch((HttpServletRequest) prepared);
            }
            int status = 500;
            try {
                app.doFilter(withTokenMoved((HttpServletRequest) prepared), sameResponse, chain);
                status = ((HttpServletResponse) sameResponse).getStatus();
            } finally {
                HttpServletRequest sent = (HttpServletRequest) prepared;
                Refusals.note(
                        context,
                        ServletCallerFilter.sender(sent),
                        sent.getHeader(HttpHeaders.AUTHORIZATION),
                        sent.getMethod() + " " + sent.getRequestURI(),
                        status);
            }
        });
    }

    private HttpServletRequest withTokenMoved(HttpServletRequest request) {
        String authorization = request.getHeader(HttpHeaders.AUTHORIZATION);
        IssuerStubs stubs = authorization == null ? null : IssuerStubs.find(context);
        if (stubs == null || !stubs.isMovable(authorization)) {
            return request;
        }
        try {
            String path =
                    request.getRequestURI().substring(request.getContextPath().length());
            return MovedTokenRequest.of(
                    request, AppAuthenticators.in(context).intake(chainFor(request), request.getMethod(), path));
        } catch (IllegalArgumentException malformedPath) {
            return request;
        }
    }

    private @Nullable SecurityFilterChain chainFor(HttpServletRequest request) {
        return app.getFilterChains().stream()
                .filter(chain -> chain.matches(request))
                .findFirst()
                .orElse(null);
    }

    private void watch(HttpServletRequest request) {
        request.setAttribute(MET_SECURITY, true);
        RunningTest test = ServletCallerFilter.sender(request);
        IssuedToken credential = test == null ? null : test.find(request.getHeader(HttpHeaders.AUTHORIZATION));
        if (test == null || credential == null || IssuerStubs.find(context) == null) {
            return;
        }
        SecurityFilterChain taker;
        try {
            taker = chainFor(request);
        } catch (IllegalArgumentException malformedPath) {
            // The firewall is about to refuse it.
            return;
        }
        AppAuthenticators.in(context)
                .watch(test, credential, taker, request.getMethod() + " " + request.getRequestURI());
        if (ServletCallerFilter.mock(request) != null) {
            test.throwIfFailed();
        }
    }

    @Override
    public @Nullable List<Filter> getFilters(String url) {
        return app.getFilters(url);
    }

    @Override
    public void setSecurityContextHolderStrategy(SecurityContextHolderStrategy strategy) {
        app.setSecurityContextHolderStrategy(strategy);
    }

    @Override
    public void setFilterChainValidator(FilterChainValidator validator) {
        app.setFilterChainValidator(validator);
    }

    @Override
    public void setFilterChainDecorator(FilterChainDecorator decorator) {
        app.setFilterChainDecorator(decorator);
    }

    @Override
    public void setFirewall(HttpFirewall firewall) {
        app.setFirewall(firewall);
    }

    @Override
    public void setRequestRejectedHandler(RequestRejectedHandler handler) {
        app.setRequestRejectedHandler(handler);
    }
}
