package dev.gatehouse.spring.internal.servlet;

import dev.gatehouse.spring.RefusalResponse;
import dev.gatehouse.spring.internal.access.RequestAuthorizer;
import dev.gatehouse.spring.internal.routes.CanonicalPath;
import dev.gatehouse.spring.internal.routes.Destination;
import dev.gatehouse.spring.internal.routes.Route;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.springframework.http.server.PathContainer;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/** Applies the listed routes that no filter chain has applied to this request, on any kind of dispatch. */
final class RouteGuard {
    private static final String FILTERED = RouteGuard.class.getName() + ".filtered";

    private final RequestAuthorizer authorizer;
    private final SecurityContextHolderStrategy holder;
    private final String dispatcherPath;
    private final String errorPath;

    RouteGuard(
            RequestAuthorizer authorizer,
            SecurityContextHolderStrategy holder,
            String dispatcherPath,
            String errorPath) {
        this.authorizer = authorizer;
        this.holder = holder;
        this.dispatcherPath = dispatcherPath;
        this.errorPath = errorPath;
    }

    /** Judges the path as it was sent, and as the server read it to choose a servlet. */
    boolean allowsServlet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        request.setAttribute(FILTERED, true);
        ServletRequestView view = new ServletRequestView(request, response, dispatcherPath);
        PathContainer sent = view.path();
        if (!allows(view, Destination.at(sent))) {
            return false;
        }
        // A mock request, and a filter's wrapper, may give a servlet path that has nothing to do with the request's.
        String read = CanonicalPath.isPlain(sent.value()) ? "" : view.pathInServer();
        return read.isEmpty() || allows(view, Destination.at(Destination.decodedPath(read)));
    }

    /** Judges the handler that Spring MVC has chosen, by the path and the pattern that it went by. */
    boolean allowsHandler(
            HttpServletRequest request,
            HttpServletResponse response,
            Object lookupPath,
            String pattern,
            boolean ignoresCase)
            throws IOException {
        // Only a MockMvc test that has turned the filters off gets here without them, and it wants no security.
        if (request.getAttribute(FILTERED) == null && request.getAttribute(GateControl.SEEN_ATTRIBUTE) == null) {
            return true;
        }
        ServletRequestView view = new ServletRequestView(request, response, dispatcherPath);

        // An AntPathMatcher goes by decoded text, from which the app may have chosen not to take the prefix.
        PathContainer path =
                lookupPath instanceof PathContainer parsed ? parsed : Destination.decodedPath(lookupPath.toString());
        String prefix = view.otherServletsPrefix();
        boolean hasPrefix = lookupPath instanceof String text && text.equals(view.pathInServer());
        return allows(view, new Destination(hasPrefix ? "" : prefix, path, pattern, ignoresCase));
    }

    private boolean allows(ServletRequestView view, Destination destination) throws IOException {
        List<Route> unmet = authorizer.unmetRoutes(view, destination);
        if (unmet.isEmpty()) {
            return true;
        }
        HttpServletRequest request = view.request();
        if (request.getDispatcherType() == DispatcherType.ERROR) {
            // A rule for every path is not meant to take the app's error pages from those who get an error.
            unmet = unmet.stream()
                    .filter(route -> route.isListed()
                            && !route.coversEveryPath()
                            && !destination.path().value().equals(errorPath))
                    .toList();
        }
        RefusalResponse refusal = authorizer.authorize(view, TokenFilter.callerOf(request, holder), unmet);
        if (refusal != null) {
            ServletReplies.refuse(refusal, request, view.response());
        }
        return refusal == null;
    }
}
