package dev.gatehouse.spring.internal.servlet;

import dev.gatehouse.spring.RefusalResponse;
import dev.gatehouse.spring.internal.access.ChainMode;
import dev.gatehouse.spring.internal.access.Gate;
import dev.gatehouse.spring.internal.endpoints.Reply;
import dev.gatehouse.spring.internal.request.RequestView;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.util.ThrowableAnalyzer;
import org.springframework.web.cors.CorsUtils;
import org.springframework.web.cors.PreFlightRequestHandler;

/** Applies the route's rule, and answers any denial from further in. */
final class RouteFilter extends HttpFilter implements ChainMode.Holder {
    private final ThrowableAnalyzer causes = new ThrowableAnalyzer();
    private final Gate gate;
    private final ChainMode role;
    private final SecurityContextHolderStrategy holder;
    private final String dispatcherPath;
    private final ObjectProvider<PreFlightRequestHandler> preflights;

    RouteFilter(
            Gate gate,
            ChainMode role,
            SecurityContextHolderStrategy holder,
            String dispatcherPath,
            ObjectProvider<PreFlightRequestHandler> preflights) {
        this.gate = gate;
        this.role = role;
        this.holder = holder;
        this.dispatcherPath = dispatcherPath;
        this.preflights = preflights;
    }

    @Override
    public ChainMode role() {
        return role;
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (answeredAsPreflight(request, response)) {
            return;
        }
        RequestView view = new ServletRequestView(request, dispatcherPath);
        DispatcherType dispatch = request.getDispatcherType();
        // These two finish a request that was judged when it came in.
        boolean judged = dispatch == DispatcherType.ERROR || dispatch == DispatcherType.ASYNC;
        RefusalResponse refusal =
                judged ? null : gate.authorize(view, holder.getContext().getAuthentication(), role);
        if (refusal != null) {
            ServletReplies.send(Reply.of(refusal), response);
            return;
        }
        try {
            chain.doFilter(request, response);
        } catch (ServletException | RuntimeException e) {
            RuntimeException denial = denialIn(e);
            if (denial == null || response.isCommitted() || !gate.answersFor(view, role)) {
                throw e;
            }
            // If the app's own rules close the error page, the handler's status still stands.
            if (dispatch != DispatcherType.ERROR) {
                ServletReplies.send(
                        Reply.of(gate.denied(view, holder.getContext().getAuthentication(), denial)), response);
            }
        }
    }

    /** Spring MVC answers from {@code @CrossOrigin} and its like, and runs no handler. */
    private boolean answeredAsPreflight(HttpServletRequest request, HttpServletResponse response) {
        PreFlightRequestHandler handler = CorsUtils.isPreFlightRequest(request) ? preflights.getIfUnique() : null;
        if (handler == null) {
            return false;
        }
        try {
            handler.handlePreFlight(request, response);
        } catch (Exception noSuchPath) {
            response.setStatus(HttpServletResponse.SC_FORBIDDEN);
        }
        return true;
    }

    private @Nullable RuntimeException denialIn(Exception thrown) {
        for (Throwable cause : causes.determineCauseChain(thrown)) {
            if (cause instanceof AccessDeniedException || cause instanceof AuthenticationException) {
                return (RuntimeException) cause;
            }
            if (cause instanceof ServletException wrapper && wrapper.getCause() instanceof Exception inner) {
                return denialIn(inner);
            }
        }
        return null;
    }
}
