package dev.gatehouse.spring.internal.servlet;

import dev.gatehouse.spring.internal.request.RequestView;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;
import org.springframework.http.server.RequestPath;
import org.springframework.security.web.authentication.WebAuthenticationDetails;
import org.springframework.web.util.ServletRequestPathUtils;

/**
 * A servlet request, in the form that both stacks share.
 *
 * @param dispatcherPath the prefix under which Spring MVC is served; empty for none
 */
record ServletRequestView(HttpServletRequest request, HttpServletResponse response, String dispatcherPath)
        implements RequestView {

    @Override
    public String method() {
        return request.getMethod();
    }

    @Override
    public PathContainer path() {
        RequestPath full = parsedPath();
        // Only Spring MVC's own prefix is dropped: another servlet's paths must not pass for the app's public ones.
        return otherServletsPrefix().isEmpty()
                ? full.pathWithinApplication()
                : full.subPath(full.contextPath().elements().size());
    }

    /** Spring keeps the path that it last parsed, which a forward or a filter may have outdated. */
    private RequestPath parsedPath() {
        Object uri = Objects.requireNonNullElseGet(
                request.getAttribute(RequestDispatcher.INCLUDE_REQUEST_URI), request::getRequestURI);
        return request.getAttribute(ServletRequestPathUtils.PATH_ATTRIBUTE) instanceof RequestPath kept
                        && kept.value().equals(uri)
                        && kept.contextPath().value().equals(request.getContextPath())
                ? kept
                : ServletRequestPathUtils.parse(request);
    }

    /** Returns the path under which the request's servlet is mapped, unless that is {@link #dispatcherPath}. */
    String otherServletsPrefix() {
        String prefix = ServletRequestPathUtils.getServletPathPrefix(request);
        return prefix == null || prefix.equals(dispatcherPath) ? "" : prefix;
    }

    /** Returns {@link #path} as the server has decoded and normalised it. */
    String pathInServer() {
        boolean included = request.getAttribute(RequestDispatcher.INCLUDE_REQUEST_URI) != null;
        Object servletPath =
                included ? request.getAttribute(RequestDispatcher.INCLUDE_SERVLET_PATH) : request.getServletPath();
        Object rest = included ? request.getAttribute(RequestDispatcher.INCLUDE_PATH_INFO) : request.getPathInfo();
        boolean belowDispatcherPath = dispatcherPath.equals(ServletRequestPathUtils.getServletPathPrefix(request));
        String start = belowDispatcherPath ? "" : Objects.toString(servletPath, "");
        return rest == null ? start : start + rest;
    }

    @Override
    public List<String> headers(String name) {
        return Collections.list(request.getHeaders(name));
    }

    @Override
    public List<String> cookies(String name) {
        return Stream.ofNullable(request.getCookies())
                .flatMap(Stream::of)
                .filter(cookie -> cookie.getName().equals(name))
                .map(cookie -> Objects.toString(cookie.getValue(), ""))
                .toList();
    }

    @Override
    public String rawQuery() {
        return Objects.toString(request.getQueryString(), "");
    }

    @Override
    public @Nullable String responseHeader(String name) {
        return response.getHeader(name);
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
