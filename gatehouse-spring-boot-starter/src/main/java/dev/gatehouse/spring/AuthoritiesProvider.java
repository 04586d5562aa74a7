package dev.gatehouse.spring;

import java.util.Collection;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.oauth2.jwt.Jwt;

/**
 * As a bean, adds authorities from the app's own data to those that the issuer's claims give.
 *
 * <pre>{@code
 * @Bean
 * AuthoritiesProvider rolesFromDatabase(UserRoles roles) {
 *     return jwt -> AuthorityUtils.createAuthorityList(roles.of(jwt.getClaimAsString("iss"), jwt.getSubject()));
 * }
 * }</pre>
 *
 * <p>It is asked on every request with a valid token, so a change takes effect at once. It may block, on WebFlux too.
 * If it throws, the caller does not get in: an {@code AuthenticationException} gives 401, and any other gives 503. Where
 * there are several such beans, all are asked.
 *
 * @since 1.1.0
 */
@FunctionalInterface
public interface AuthoritiesProvider {
    /** Returns the authorities to add, never null. For an opaque token, the claims are the introspection reply. */
    Collection<? extends GrantedAuthority> authoritiesOf(Jwt jwt);
}
