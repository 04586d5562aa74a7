package dev.gatehouse.spring.internal.servlet;

import dev.gatehouse.spring.internal.request.PresentedToken;
import dev.gatehouse.spring.internal.request.TokenSources;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.web.BearerTokenResolver;
import org.springframework.security.web.authentication.AuthenticationConverter;

/** Finds the token of a servlet request, with the app's resolver among the sources. */
record ServletTokenFinder(TokenSources sources, BearerTokenResolver resolver) {
    /** Picks the app's bean as Spring Security does. Returns null if there is none. */
    static @Nullable BearerTokenResolver resolverIn(BeanFactory beans) {
        AuthenticationConverter converter =
                beans.getBeanProvider(AuthenticationConverter.class).getIfAvailable();
        return converter == null
                ? beans.getBeanProvider(BearerTokenResolver.class).getIfAvailable()
                : request -> converter.convert(request) instanceof BearerTokenAuthenticationToken bearer
                        ? bearer.getToken()
                        : null;
    }

    @Nullable
    PresentedToken find(ServletRequestView view) {
        return sources.find(view, () -> resolver.resolve(view.request()));
    }
}
