package dev.gatehouse.spring.internal.servlet;

import dev.gatehouse.spring.internal.request.RequestView;
import jakarta.servlet.http.HttpServletRequest;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;
import org.springframework.http.server.RequestPath;
import org.springframework.security.web.authentication.WebAuthenticationDetails;
import org.springframework.web.util.ServletRequestPathUtils;

/**
 * A servlet request for the gate.
 *
 * @param dispatcherPath the prefix under which Spring MVC is served; empty for none
 */
record ServletRequestView(HttpServletRequest request, String dispatcherPath) implements RequestView {

    @Override
    public String method() {
        return request.getMethod();
    }

    @Override
    public PathContainer path() {
        RequestPath full = ServletRequestPathUtils.hasParsedRequestPath(request)
                ? ServletRequestPathUtils.getParsedRequestPath(request)
                : ServletRequestPathUtils.parse(request);
        // Only Spring MVC's own prefix is dropped: another servlet's paths must not pass for the app's public ones.
        boolean forMvc = !dispatcherPath.isEmpty()
                && dispatcherPath.equals(ServletRequestPathUtils.getServletPathPrefix(request));
        return forMvc
                ? full.pathWithinApplication()
                : full.subPath(full.contextPath().elements().size());
    }

    @Override
    public List<String> headers(String name) {
        return Collections.list(request.getHeaders(name));
    }

    @Override
    public String url() {
        return request.getRequestURL().toString();
    }

    @Override
    public @Nullable X509Certificate clientCertificate() {
        return request.getAttribute("jakarta.servlet.request.X509Certificate") instanceof X509Certificate[] chain
                        && chain.length > 0
                ? chain[0]
                : null;
    }

    @Override
    public @Nullable Object attribute(String name) {
        return request.getAttribute(name);
    }

    @Override
    public void setAttribute(String name, Object value) {
        request.setAttribute(name, value);
    }

    @Override
    public Object details() {
        return new WebAuthenticationDetails(request);
    }
}
