package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.authentication.FailureMessages;
import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.run.RunningTest;
import dev.gatehouse.test.internal.support.KitBeans;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.http.HttpHeaders;
import org.springframework.security.config.BeanIds;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.handler.MappedInterceptor;

/** Catches a request that reached a handler without passing Spring Security, where any token would seem to work. */
final class UnfilteredRequests implements HandlerInterceptor {

    static void register(BeanDefinitionRegistry registry) {
        KitBeans.register(
                registry, MappedInterceptor.class, () -> new MappedInterceptor(null, new UnfilteredRequests()));
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        RunningTest test = request.getAttribute(WatchedFilterChainProxy.MET_SECURITY) == null
                        && request.getDispatcherType() == DispatcherType.REQUEST
                ? ServletCallerFilter.sender(request)
                : null;
        if (test == null) {
            return true;
        }
        String header = request.getHeader(HttpHeaders.AUTHORIZATION);
        IssuedToken annotated = test.credential();
        String problem = FailureMessages.neverFiltered(request.getMethod() + " " + request.getRequestURI());
        if (annotated != null && (header == null || header.equals(annotated.authorization()))) {
            // Recorded as well as thrown, since the app's exception handlers may swallow it.
            test.fail(problem);
            throw new AssertionError(problem);
        }
        if (test.find(header) != null) {
            test.note(problem);
        } else if (header == null
                && test.identity() == null
                && test.context().containsBean(BeanIds.SPRING_SECURITY_FILTER_CHAIN)) {
            test.note(FailureMessages.neverFilteredWithoutToken(request.getMethod() + " " + request.getRequestURI()));
        }
        return true;
    }
}
