package dev.gatehouse.test.internal.authentication;

import dev.gatehouse.test.internal.authentication.probe.ResolverProbe;
import dev.gatehouse.test.internal.run.TokenCarrier;
import dev.gatehouse.test.internal.support.Libraries;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.WebApplicationContext;

/**
 * Where a filter chain takes a token on some request, if not only from a bearer {@code Authorization} header.
 *
 * @param resolver the app's own resolver or converter, which must confirm a candidate; null if the first one is right
 */
public record TokenIntake(
        List<TokenCarrier> candidates, @Nullable Object resolver) {
    public static final TokenIntake HEADER_ONLY = new TokenIntake(List.of(), null);

    private static final List<String> RESOLVER_TYPES = List.of(
            "org.springframework.security.web.authentication.AuthenticationConverter",
            "org.springframework.security.oauth2.server.resource.web.BearerTokenResolver");
    private static final String REACTIVE_RESOLVER_TYPE =
            "org.springframework.security.web.server.authentication.ServerAuthenticationConverter";

    static TokenIntake of(@Nullable Object resolver) {
        return resolver == null ? HEADER_ONLY : new TokenIntake(ResolverProbe.candidates(resolver), resolver);
    }

    /** Picks the bean that the starter asks for {@code resolver: true}. */
    static TokenIntake ofResolverBean(ApplicationContext context) {
        boolean servlet = Libraries.SERVLET && context instanceof WebApplicationContext;
        return of((servlet ? RESOLVER_TYPES : List.of(REACTIVE_RESOLVER_TYPE))
                .stream()
                        .map(type -> ClassUtils.resolveClassName(type, context.getClassLoader()))
                        .flatMap(type ->
                                Stream.ofNullable(context.getBeanProvider(type).getIfUnique()))
                        .findFirst()
                        .orElse(null));
    }
}
