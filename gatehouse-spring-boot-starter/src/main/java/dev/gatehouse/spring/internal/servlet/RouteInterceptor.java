package dev.gatehouse.spring.internal.servlet;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;
import org.springframework.web.util.pattern.PathPatternParser;

/** Asks the {@link RouteGuard} once Spring MVC has chosen a handler. */
final class RouteInterceptor implements HandlerInterceptor {
    private final SingletonSupplier<RouteGuard> guard;
    private final SingletonSupplier<Boolean> ignoresCase;

    /** The handler mappings ask for this interceptor while they are being made, so all is looked up later. */
    RouteInterceptor(ObjectProvider<RouteGuard> guard, ObjectProvider<AbstractHandlerMapping> mappings) {
        this.guard = SingletonSupplier.of(guard::getObject);
        this.ignoresCase = SingletonSupplier.of(() -> mappings.stream().anyMatch(RouteInterceptor::ignoresCase));
    }

    @SuppressWarnings("removal") // Apps can still choose a PathMatcher.
    private static boolean ignoresCase(AbstractHandlerMapping mapping) {
        PathPatternParser parser = mapping.getPatternParser();
        return parser != null
                ? !parser.isCaseSensitive()
                : mapping.getPathMatcher().match("/a", "/A");
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
            throws IOException {
        // A router function sets neither attribute reliably, so both may be left from an earlier dispatch.
        boolean routed = handler instanceof HandlerFunction<?> && ServletRequestPathUtils.hasParsedRequestPath(request);
        Object pattern = routed ? null : request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE);
        Object lookupPath = routed
                ? ServletRequestPathUtils.getParsedRequestPath(request).pathWithinApplication()
                : ServletRequestPathUtils.getCachedPath(request);
        return guard.obtain()
                .allowsHandler(request, response, lookupPath, Objects.toString(pattern, "/**"), ignoresCase.obtain());
    }
}
