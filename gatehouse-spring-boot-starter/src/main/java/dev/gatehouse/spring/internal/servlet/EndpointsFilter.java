package dev.gatehouse.spring.internal.servlet;

import dev.gatehouse.spring.internal.endpoints.OwnEndpoints;
import dev.gatehouse.spring.internal.endpoints.Reply;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;

/** Serves Gatehouse's own endpoints. */
final class EndpointsFilter extends HttpFilter {
    private final Supplier<OwnEndpoints> lazyEndpoints;

    /** Servlet filters are made before the app's own beans are ready, so the endpoints are looked up later. */
    EndpointsFilter(ObjectProvider<OwnEndpoints> endpoints) {
        this.lazyEndpoints = SingletonSupplier.<OwnEndpoints>of(endpoints::getObject)::obtain;
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        OwnEndpoints endpoints = lazyEndpoints.get();
        String path = request.getRequestURI().substring(request.getContextPath().length());
        Reply reply = endpoints.metadata(request.getMethod(), path);
        if (endpoints.isLogout(request.getMethod(), path)) {
            String[] tokens = request.getParameterValues(OwnEndpoints.LOGOUT_PARAMETER);
            // The servlet API mixes the query in with the form, and a token in the query ends up in logs.
            boolean inQuery = String.valueOf(request.getQueryString()).contains(OwnEndpoints.LOGOUT_PARAMETER);
            reply = endpoints.logOut(tokens == null || inQuery ? List.of() : List.of(tokens));
        }
        if (reply == null) {
            chain.doFilter(request, response);
        } else {
            ServletReplies.send(reply, response);
        }
    }
}
