package dev.gatehouse.spring.internal.servlet;

import dev.gatehouse.spring.RefusalResponse;
import dev.gatehouse.spring.internal.access.Gate;
import dev.gatehouse.spring.internal.endpoints.Reply;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/** Keeps a listed route closed when the app's own chains leave it out. */
final class StrayFilter extends HttpFilter {
    private final ObjectProvider<Gate> gate;
    private final ObjectProvider<SecurityContextHolderStrategy> holder;
    private final String dispatcherPath;

    StrayFilter(
            ObjectProvider<Gate> gate, ObjectProvider<SecurityContextHolderStrategy> holder, String dispatcherPath) {
        this.gate = gate;
        this.holder = holder;
        this.dispatcherPath = dispatcherPath;
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (request.getDispatcherType() == DispatcherType.REQUEST
                && request.getAttribute(GateControl.SEEN_ATTRIBUTE) == null) {
            Authentication caller = holder.getIfUnique(SecurityContextHolder::getContextHolderStrategy)
                    .getContext()
                    .getAuthentication();
            RefusalResponse refusal =
                    gate.getObject().authorizeStray(new ServletRequestView(request, dispatcherPath), caller);
            if (refusal != null) {
                ServletReplies.send(Reply.of(refusal), response);
                return;
            }
        }
        chain.doFilter(request, response);
    }
}
