package dev.gatehouse.spring.internal.servlet;

import dev.gatehouse.spring.internal.access.AuthenticationOutcome;
import dev.gatehouse.spring.internal.access.RequestAuthenticator;
import dev.gatehouse.spring.internal.request.PresentedToken;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.security.web.context.SecurityContextRepository;

/** Authenticates the request's token. */
final class TokenFilter extends HttpFilter {
    private static final String CONTEXT = TokenFilter.class.getName() + ".context";

    // Keeps the caller for an async or error dispatch, and never in a session.
    private final SecurityContextRepository repository = new RequestAttributeSecurityContextRepository();
    private final ServletTokenFinder tokens;
    private final RequestAuthenticator authenticator;
    private final SecurityContextHolderStrategy holder;
    private final String dispatcherPath;

    TokenFilter(
            ServletTokenFinder tokens,
            RequestAuthenticator authenticator,
            SecurityContextHolderStrategy holder,
            String dispatcherPath) {
        this.tokens = tokens;
        this.authenticator = authenticator;
        this.holder = holder;
        this.dispatcherPath = dispatcherPath;
    }

    /** On an async or error dispatch, the thread holds the token's caller only inside a chain with Gatehouse. */
    static @Nullable Authentication callerOf(HttpServletRequest request, SecurityContextHolderStrategy holder) {
        DispatcherType dispatch = request.getDispatcherType();
        boolean resumed = dispatch == DispatcherType.ASYNC || dispatch == DispatcherType.ERROR;
        Authentication current = holder.getContext().getAuthentication();
        return (resumed || current == null) && request.getAttribute(CONTEXT) instanceof SecurityContext saved
                ? saved.getAuthentication()
                : current;
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        ServletRequestView view = new ServletRequestView(request, response, dispatcherPath);
        DispatcherType dispatch = request.getDispatcherType();
        boolean firstVisit = dispatch == DispatcherType.REQUEST
                || (dispatch != DispatcherType.ERROR && request.getAttribute(GateControl.SEEN_ATTRIBUTE) == null);
        PresentedToken presented = null;
        if (firstVisit) {
            request.setAttribute(GateControl.SEEN_ATTRIBUTE, true);
            presented = tokens.find(view);
        }
        boolean inQuery = presented != null && presented.carrier() == PresentedToken.Carrier.QUERY;
        HttpServletResponse answer = inQuery ? new UncacheableResponse(response) : response;
        if (presented != null) {
            AuthenticationOutcome outcome =
                    authenticator.authenticate(view, presented).join().get();
            if (outcome instanceof AuthenticationOutcome.Refused refused) {
                ServletReplies.refuse(refused.response(), request, answer);
                return;
            }
            // Where there is a token, it alone says who calls, even if it was ignored.
            SecurityContext context = holder.createEmptyContext();
            if (outcome instanceof AuthenticationOutcome.Authenticated authenticated) {
                context.setAuthentication(authenticated.authentication());
            }
            holder.setContext(context);
            repository.saveContext(context, request, response);
            request.setAttribute(CONTEXT, context);
        } else if (dispatch == DispatcherType.ASYNC
                && request.getAttribute(CONTEXT) instanceof SecurityContext context) {
            // Beside a login, the chain has just loaded the session's user instead.
            holder.setContext(context);
        }
        chain.doFilter(request, answer);
    }
}
