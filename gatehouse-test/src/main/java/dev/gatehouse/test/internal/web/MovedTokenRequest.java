package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.authentication.TokenIntake;
import dev.gatehouse.test.internal.run.TokenCarrier;
import dev.gatehouse.test.internal.run.TokenCarrier.Kind;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.web.BearerTokenResolver;
import org.springframework.security.web.authentication.AuthenticationConverter;
import org.springframework.web.util.UriUtils;

/**
 * A request whose token has moved from the {@code Authorization} header to where the app takes tokens. Moving it inside
 * the server, as a proxy would, serves every client. A token that the request already has in that place stays.
 */
final class MovedTokenRequest extends HttpServletRequestWrapper {
    /** The attribute that holds the header as it was sent. */
    private static final String SENT = MovedTokenRequest.class.getName();

    private final Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final List<Cookie> cookies = new ArrayList<>();
    private final Map<String, String[]> added = new HashMap<>();
    private @Nullable String query;

    private MovedTokenRequest(HttpServletRequest request, TokenCarrier carrier, String token) {
        super(request);
        Collections.list(request.getHeaderNames())
                .forEach(name -> headers.put(name, Collections.list(request.getHeaders(name))));
        headers.remove(HttpHeaders.AUTHORIZATION);
        Stream.ofNullable(request.getCookies()).flatMap(Stream::of).forEach(cookies::add);
        query = request.getQueryString();
        String name = carrier.name();
        if (carrier.kind() == Kind.HEADER) {
            headers.putIfAbsent(name, List.of(carrier.prefix() + token));
        } else if (carrier.kind() == Kind.COOKIE
                && cookies.stream().noneMatch(cookie -> cookie.getName().equals(name))) {
            cookies.add(new Cookie(name, token));
            headers.put(
                    HttpHeaders.COOKIE,
                    List.of(cookies.stream()
                            .map(cookie -> cookie.getName() + "=" + cookie.getValue())
                            .collect(Collectors.joining("; "))));
        } else if (carrier.kind() == Kind.QUERY && !("&" + query).contains("&" + name + "=")) {
            added.put(name, new String[] {token});
            query = (query == null ? "" : query + "&") + name + "=" + UriUtils.encode(token, StandardCharsets.UTF_8);
        }
    }

    /** Returns the request itself if the app reads its header, or if no other place is found. */
    static HttpServletRequest of(HttpServletRequest request, TokenIntake intake) {
        String authorization = request.getHeader(HttpHeaders.AUTHORIZATION);
        String token = authorization.substring("Bearer ".length());
        Object resolver = intake.resolver();
        if (intake.candidates().isEmpty() || (resolver != null && token.equals(resolve(resolver, request)))) {
            return request;
        }
        for (TokenCarrier carrier : intake.candidates()) {
            HttpServletRequest moved = new MovedTokenRequest(request, carrier, token);
            if (resolver == null || token.equals(resolve(resolver, moved))) {
                request.setAttribute(SENT, authorization);
                return moved;
            }
        }
        return request;
    }

    static @Nullable String authorizationAsSent(HttpServletRequest request) {
        return request.getAttribute(SENT) instanceof String sent ? sent : request.getHeader(HttpHeaders.AUTHORIZATION);
    }

    private static @Nullable String resolve(Object resolver, HttpServletRequest request) {
        try {
            if (resolver instanceof AuthenticationConverter converter) {
                return converter.convert(request) instanceof BearerTokenAuthenticationToken bearer
                        ? bearer.getToken()
                        : null;
            }
            return ((BearerTokenResolver) resolver).resolve(request);
        } catch (RuntimeException notThisWay) {
            return null;
        }
    }

    @Override
    public @Nullable String getHeader(String name) {
        return headers.getOrDefault(name, List.of()).stream().findFirst().orElse(null);
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
        return Collections.enumeration(headers.getOrDefault(name, List.of()));
    }

    @Override
    public Enumeration<String> getHeaderNames() {
        return Collections.enumeration(headers.keySet());
    }

    @Override
    public Cookie @Nullable [] getCookies() {
        return cookies.isEmpty() ? null : cookies.toArray(Cookie[]::new);
    }

    @Override
    public @Nullable String getQueryString() {
        return query;
    }

    @Override
    public Map<String, String[]> getParameterMap() {
        Map<String, String[]> parameters = new LinkedHashMap<>(super.getParameterMap());
        added.forEach(parameters::putIfAbsent);
        return parameters;
    }

    @Override
    public Enumeration<String> getParameterNames() {
        return Collections.enumeration(getParameterMap().keySet());
    }

    @Override
    public String @Nullable [] getParameterValues(String name) {
        return getParameterMap().get(name);
    }

    @Override
    public @Nullable String getParameter(String name) {
        String[] values = getParameterValues(name);
        return values == null || values.length == 0 ? null : values[0];
    }
}
