package dev.gatehouse.spring.internal.authentication;

import dev.gatehouse.spring.AuthoritiesProvider;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenAuthenticationConverter;

/**
 * The app's own beans that have a say in every token. Any of them may block.
 *
 * @param converter makes the {@code Authentication} of a JWT, and of an opaque token if there is no other
 */
public record AppHooks(
        List<OAuth2TokenValidator<Jwt>> validators,
        List<AuthoritiesProvider> providers,
        @Nullable Function<Jwt, @Nullable Authentication> converter,
        @Nullable OpaqueTokenAuthenticationConverter opaqueConverter) {

    public boolean isEmpty() {
        return validators.isEmpty() && providers.isEmpty() && converter == null && opaqueConverter == null;
    }
}
