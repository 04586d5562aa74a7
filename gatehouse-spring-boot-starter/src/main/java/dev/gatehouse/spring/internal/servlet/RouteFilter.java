package dev.gatehouse.spring.internal.servlet;

import dev.gatehouse.spring.RefusalResponse;
import dev.gatehouse.spring.internal.access.ChainMode;
import dev.gatehouse.spring.internal.access.Denials;
import dev.gatehouse.spring.internal.access.RequestAuthorizer;
import dev.gatehouse.spring.internal.endpoints.Reply;
import dev.gatehouse.spring.internal.request.RequestView;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.cors.CorsUtils;
import org.springframework.web.cors.PreFlightRequestHandler;

/** Applies the route's rule, and answers any denial from further in. */
final class RouteFilter extends HttpFilter implements ChainMode.Holder {

    private final RequestAuthorizer authorizer;
    private final ChainMode mode;
    private final SecurityContextHolderStrategy holder;
    private final String dispatcherPath;
    private final ObjectProvider<PreFlightRequestHandler> preflights;

    RouteFilter(
            RequestAuthorizer authorizer,
            ChainMode mode,
            SecurityContextHolderStrategy holder,
            String dispatcherPath,
            ObjectProvider<PreFlightRequestHandler> preflights) {
        this.authorizer = authorizer;
        this.mode = mode;
        this.holder = holder;
        this.dispatcherPath = dispatcherPath;
        this.preflights = preflights;
    }

    @Override
    public ChainMode mode() {
        return mode;
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (answeredAsPreflight(request, response)) {
            return;
        }
        RequestView view = new ServletRequestView(request, response, dispatcherPath);
        DispatcherType dispatch = request.getDispatcherType();
        // These two finish a request that was judged when it came in. RouteGuard still applies any other listed route.
        boolean finishes = dispatch == DispatcherType.ERROR
                || (dispatch == DispatcherType.ASYNC
                        && WebAsyncUtils.getAsyncManager(request).hasConcurrentResult());
        RefusalResponse refusal =
                finishes ? null : authorizer.authorize(view, holder.getContext().getAuthentication(), mode);
        if (refusal != null) {
            ServletReplies.refuse(refusal, request, response);
            return;
        }
        try {
            chain.doFilter(request, response);
        } catch (ServletException | RuntimeException e) {
            RuntimeException denial = Denials.in(e);
            // An include cannot set a status, so its denial is left to the request that made it.
            if (denial == null
                    || dispatch == DispatcherType.INCLUDE
                    || response.isCommitted()
                    || !authorizer.answersFor(view, mode)) {
                throw e;
            }
            // If the app's own rules close the error page, the handler's status still stands.
            if (dispatch != DispatcherType.ERROR) {
                ServletReplies.send(
                        Reply.of(authorizer.denied(view, holder.getContext().getAuthentication(), denial)), response);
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
}
