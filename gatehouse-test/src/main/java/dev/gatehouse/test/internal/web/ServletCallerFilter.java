package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.run.RunningTest;
import dev.gatehouse.test.internal.run.TestIdentity;
import dev.gatehouse.test.internal.support.KitBeans;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.net.URI;
import java.util.Collections;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors;
import org.springframework.web.util.UriComponentsBuilder;
import org.springframework.web.util.WebUtils;

/**
 * Gives a MockMvc request the test's token, and takes away every other trace of the test's caller, so that only the
 * header can authenticate it. It is a filter because by then the test's own headers and post-processors, which win, are
 * all in place.
 */
final class ServletCallerFilter implements Filter, Ordered {

    static void register(BeanDefinitionRegistry registry) {
        KitBeans.register(registry, ServletCallerFilter.class, ServletCallerFilter::new);
    }

    /** Returns the mock request behind any wrappers, or null on a real port. */
    static @Nullable MockHttpServletRequest mock(ServletRequest request) {
        return WebUtils.getNativeRequest(request, MockHttpServletRequest.class);
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        RunningTest test = RunningTest.current();
        MockHttpServletRequest mock = test == null ? null : mock(request);
        if (test == null || mock == null) {
            chain.doFilter(request, response);
            return;
        }
        boolean first = request.getDispatcherType() == DispatcherType.REQUEST;
        if (first && test.authorizedClient() != null) {
            AuthorizedClients.authorize(mock, test.authorizedClient());
        }
        TestIdentity identity = test.identity();
        if (identity == null) {
            chain.doFilter(request, response);
            return;
        }
        SecurityContextHolderStrategy holder = test.holder();
        SecurityContext ofTest = holder.getContext();
        if (identity.credential() != null) {
            if (first) {
                carryToken(mock, identity, identity.credential());
            }
            holder.clearContext();
        }
        // While the app has the request, this thread is a server's thread.
        mock.setAttribute(RunningTest.class.getName(), test);
        RunningTest.swap(null);
        try {
            chain.doFilter(request, response);
        } finally {
            RunningTest.swap(test);
            holder.setContext(ofTest);
        }
    }

    /** Returns the test that sent a request, on a mock or a real port. */
    static @Nullable RunningTest sender(HttpServletRequest request) {
        if (request.getAttribute(RunningTest.class.getName()) instanceof RunningTest test) {
            return test;
        }
        return mock(request) != null
                ? RunningTest.current()
                : RunningTest.holding(request.getHeader(HttpHeaders.AUTHORIZATION));
    }

    private static void carryToken(MockHttpServletRequest request, TestIdentity identity, IssuedToken credential) {
        boolean otherCaller = forgetSavedContext(request, identity);
        String given = request.getHeader(HttpHeaders.AUTHORIZATION);
        if (given != null && !given.equals(credential.authorization())) {
            return;
        }
        request.removeHeader(HttpHeaders.AUTHORIZATION);
        if (!otherCaller) {
            HttpHeaders headers = new HttpHeaders();
            credential.addTo(headers, HttpMethod.valueOf(String.valueOf(request.getMethod())), url(request));
            headers.toSingleValueMap().forEach((name, value) -> {
                request.removeHeader(name);
                request.addHeader(name, value);
            });
        }
    }

    /**
     * Undoes what Spring Security's test support saved of the test's own context, and returns whether a post-processor
     * such as {@code user()} saved another.
     */
    private static boolean forgetSavedContext(MockHttpServletRequest request, TestIdentity identity) {
        Predicate<@Nullable Object> isOwn = value -> value instanceof SecurityContext saved
                && Objects.equals(saved.getAuthentication(), identity.authentication());
        boolean otherCaller = false;
        for (String name : Collections.list(request.getAttributeNames())) {
            if (isOwn.test(request.getAttribute(name))) {
                request.removeAttribute(name);
            } else {
                otherCaller |= request.getAttribute(name) instanceof SecurityContext;
            }
        }
        HttpSession session = request.getSession(false);
        if (session != null) {
            Collections.list(session.getAttributeNames()).stream()
                    .filter(name -> isOwn.test(session.getAttribute(name)))
                    .forEach(session::removeAttribute);
            if (session.isNew() && !session.getAttributeNames().hasMoreElements()) {
                session.invalidate();
            }
        }
        return otherCaller;
    }

    private static URI url(MockHttpServletRequest request) {
        return UriComponentsBuilder.fromUriString(request.getRequestURL().toString())
                .build()
                .toUri();
    }

    /** Apart, because Spring Security's client library is optional. */
    private static final class AuthorizedClients {
        static void authorize(MockHttpServletRequest request, Object authorized) {
            OAuth2AuthorizedClient client = (OAuth2AuthorizedClient) authorized;
            if (Collections.list(request.getAttributeNames()).stream()
                    .noneMatch(name -> request.getAttribute(name) instanceof OAuth2AuthorizedClient)) {
                SecurityMockMvcRequestPostProcessors.oauth2Client()
                        .clientRegistration(client.getClientRegistration())
                        .principalName(client.getPrincipalName())
                        .accessToken(client.getAccessToken())
                        .postProcessRequest(request);
            }
        }
    }
}
