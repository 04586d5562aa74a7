package dev.gatehouse.test.internal.authentication;

import dev.gatehouse.test.internal.support.Libraries;
import dev.gatehouse.test.internal.support.LibraryInternals.PrivateField;
import dev.gatehouse.test.internal.support.ObjectGraph;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Proxy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationManagerResolver;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.web.BearerTokenResolver;
import org.springframework.security.oauth2.server.resource.web.authentication.BearerTokenAuthenticationFilter;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AuthenticationConverter;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Finds the bearer filters of servlet chains. */
final class ServletChains {
    private ServletChains() {}

    static Map<Object, InspectedChain> chains(ApplicationContext context, @Nullable BearerAuthenticator starter) {
        Map<Object, InspectedChain> chains = new LinkedHashMap<>();
        context.getBeanProvider(SecurityFilterChain.class)
                .orderedStream()
                .forEach(chain -> chains.put(
                        chain,
                        InspectedChain.of(
                                chain.getFilters(),
                                starter,
                                filter -> Libraries.RESOURCE_SERVER ? StockFilter.authenticatorOf(filter) : null)));
        return chains;
    }

    /** The filter's own manager is asked, because a converter or decoder bean may not be wired into the chain. */
    private record StockFilter(
            AuthenticationManagerResolver<HttpServletRequest> resolver,
            @Nullable Object tokenResolver) implements BearerAuthenticator {

        @SuppressWarnings("unchecked")
        static @Nullable BearerAuthenticator authenticatorOf(Object filter) {
            if (!(filter instanceof BearerTokenAuthenticationFilter)) {
                return null;
            }
            Object resolver = PrivateField.BEARER_FILTER_RESOLVER.read(filter);
            return new StockFilter(
                    (AuthenticationManagerResolver<HttpServletRequest>) Objects.requireNonNull(resolver),
                    tokenResolverOf(filter));
        }

        /** Which of the two the filter holds depends on the version of Spring Security. */
        private static @Nullable Object tokenResolverOf(Object filter) {
            return ObjectGraph.from(List.of(filter), part -> !filter.equals(part)).objects().stream()
                    .filter(part -> part instanceof AuthenticationConverter || part instanceof BearerTokenResolver)
                    .findFirst()
                    .orElse(null);
        }

        @Override
        public @Nullable Authentication authenticate(String token) {
            MockHttpServletRequest request = new MockHttpServletRequest("GET", "/");
            request.addHeader(HttpHeaders.AUTHORIZATION, "Bearer " + token);
            AuthenticationManager manager;
            try {
                manager = resolver.resolve(request);
            } catch (RuntimeException needsTheRealRequest) {
                return null;
            }
            return manager == null
                    ? null
                    : inRequest(request, () -> manager.authenticate(new BearerTokenAuthenticationToken(token)));
        }

        /** A decoder may read the current request, for example to call the userinfo endpoint with its token. */
        private static Authentication inRequest(HttpServletRequest request, Supplier<Authentication> check) {
            AtomicBoolean readMore = new AtomicBoolean();
            Object watched = Proxy.newProxyInstance(
                    HttpServletRequest.class.getClassLoader(),
                    new Class<?>[] {HttpServletRequest.class},
                    (proxy, method, arguments) -> {
                        boolean ofToken = arguments != null
                                && HttpHeaders.AUTHORIZATION.equalsIgnoreCase(String.valueOf(arguments[0]));
                        readMore.compareAndSet(false, !ofToken);
                        return ReflectionUtils.invokeMethod(method, request, arguments);
                    });
            RequestAttributes before = RequestContextHolder.getRequestAttributes();
            RequestContextHolder.setRequestAttributes(new ServletRequestAttributes((HttpServletRequest) watched));
            try {
                return check.get();
            } catch (RuntimeException refusal) {
                throw readMore.get() ? new NeedsRealRequest(refusal) : refusal;
            } finally {
                RequestContextHolder.setRequestAttributes(before);
            }
        }
    }
}
