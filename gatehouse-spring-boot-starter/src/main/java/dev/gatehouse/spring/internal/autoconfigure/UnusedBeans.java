package dev.gatehouse.spring.internal.autoconfigure;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.spring.internal.config.Config;
import dev.gatehouse.spring.internal.config.TokenSourceProperties;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.converter.Converter;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.util.ClassUtils;

/** Finds the beans by which an app configures Spring's resource server or its roles, and which Gatehouse does not use. */
final class UnusedBeans {
    private static final String SECURITY = "org.springframework.security.";
    private static final String SERVER = SECURITY + "oauth2.server.resource.";
    private static final String BOOT = "org.springframework.boot.security.oauth2.server.resource.autoconfigure.";

    /** By name, because some are of the other stack or of a later version. */
    private record Kind(String instead, List<String> types) {
        Kind(String instead, String... types) {
            this(instead, List.of(types));
        }
    }

    private static final List<Kind> KINDS = List.of(
            new Kind(
                    "Describe the issuer under gatehouse.issuers, and publish each check of your own as an OAuth2TokenValidator<Jwt> bean.",
                    SECURITY + "oauth2.jwt.JwtDecoder",
                    SECURITY + "oauth2.jwt.ReactiveJwtDecoder",
                    SERVER + "authentication.JwtAuthenticationProvider",
                    SERVER + "authentication.JwtReactiveAuthenticationManager",
                    BOOT + "JwkSetUriJwtDecoderBuilderCustomizer",
                    BOOT + "servlet.JwkSetUriJwtDecoderBuilderCustomizer",
                    BOOT + "reactive.JwkSetUriReactiveJwtDecoderBuilderCustomizer"),
            new Kind(
                    "Set gatehouse.issuers.<name>.introspection, and map the reply's claims with authorities or an OpaqueTokenAuthenticationConverter bean.",
                    SERVER + "introspection.OpaqueTokenIntrospector",
                    SERVER + "introspection.ReactiveOpaqueTokenIntrospector",
                    SERVER + "authentication.OpaqueTokenAuthenticationProvider",
                    SERVER + "authentication.OpaqueTokenReactiveAuthenticationManager",
                    BOOT + "SpringOpaqueTokenIntrospectorBuilderCustomizer",
                    BOOT + "reactive.SpringReactiveOpaqueTokenIntrospectorBuilderCustomizer"),
            new Kind(
                    "List each issuer under gatehouse.issuers, or write {tenant} in an issuer-uri.",
                    SECURITY + "authentication.AuthenticationManagerResolver",
                    SECURITY + "authentication.ReactiveAuthenticationManagerResolver"),
            new Kind(
                    "It does not apply to gatehouse.routes. Write its demands on the routes, or call authorizeHttpRequests in a chain of your own.",
                    SECURITY + "authorization.AuthorizationManagerFactory"));

    private static final Kind RESOLVERS = new Kind(
            "Add { resolver: true } to gatehouse.token-sources.",
            SERVER + "web.BearerTokenResolver",
            SECURITY + "web.authentication.AuthenticationConverter",
            SECURITY + "web.server.authentication.ServerAuthenticationConverter");

    /** An app with a login has another use for these. */
    private static final List<Kind> KINDS_WITHOUT_LOGIN = List.of(
            new Kind(
                    "Write refusals with a RefusalWriter bean.",
                    SECURITY + "web.AuthenticationEntryPoint",
                    SECURITY + "web.access.AccessDeniedHandler",
                    SECURITY + "web.server.ServerAuthenticationEntryPoint",
                    SECURITY + "web.server.authorization.ServerAccessDeniedHandler"),
            new Kind(
                    "Map claims with gatehouse.issuers.<name>.authorities, or add authorities with an AuthoritiesProvider bean.",
                    SECURITY + "core.authority.mapping.GrantedAuthoritiesMapper"));

    private static final Kind CORS_SOURCES = new Kind(
            "gatehouse.cors takes its place. Remove one of the two.",
            "org.springframework.web.cors.UrlBasedCorsConfigurationSource",
            "org.springframework.web.cors.reactive.UrlBasedCorsConfigurationSource");

    private final ConfigurableListableBeanFactory beans;
    private final Config config;
    private final List<String> warnings = new ArrayList<>();

    UnusedBeans(ConfigurableListableBeanFactory beans, Config config) {
        this.beans = beans;
        this.config = config;
    }

    /** Returns one warning for each bean. */
    List<String> warnings(boolean hasLogin) {
        KINDS.forEach(this::check);
        if (config.properties().tokenSources().stream().noneMatch(TokenSourceProperties::resolver)) {
            check(RESOLVERS);
        }
        if (!hasLogin) {
            KINDS_WITHOUT_LOGIN.forEach(this::check);
        }
        if (config.cors() != null) {
            check(CORS_SOURCES);
        }
        checkConverters();
        checkRolePrefix();
        return warnings;
    }

    boolean bootMadeConverter() {
        return convertersTo(Authentication.class).anyMatch(this::isBoots);
    }

    private void check(Kind kind) {
        for (String type : kind.types()) {
            if (ClassUtils.isPresent(type, beans.getBeanClassLoader())) {
                Stream.of(beans.getBeanNamesForType(
                                ClassUtils.resolveClassName(type, beans.getBeanClassLoader()), true, false))
                        .filter(name -> !isBoots(name) && !name.equals(ReplacedDecoder.BEAN))
                        .forEach(name -> warnUnused(name, ClassUtils.getShortName(type), kind.instead()));
            }
        }
    }

    private void checkConverters() {
        List<String> converters = convertersTo(Authentication.class).toList();
        if (converters.isEmpty()) {
            // Beside a converter, such a bean is most likely a part of it.
            convertersTo(GrantedAuthority.class)
                    .forEach(
                            name -> warnUnused(
                                    name,
                                    "converter from Jwt to authorities",
                                    "Map claims with gatehouse.issuers.<name>.authorities, or call it from an AuthoritiesProvider bean."));
        }
        converters.stream()
                .filter(name -> !isBoots(name))
                .forEach(name -> config.properties().issuers().forEach((issuer, given) -> {
                    if (given.authorities() != null || !given.nameClaims().isEmpty()) {
                        warnings.add(
                                "The bean '" + name
                                        + "' converts every JWT, so authorities and name-claims under gatehouse.issuers."
                                        + issuer
                                        + " have no effect. Remove those keys or the bean. To add to the mapped authorities, use an AuthoritiesProvider bean.");
                    }
                }));
    }

    /** Finds converters from {@code Jwt} to the type, or to a collection, {@code Mono} or {@code Flux} of it. */
    private Stream<String> convertersTo(Class<?> result) {
        return Stream.of(beans.getBeanNamesForType(Converter.class, true, false))
                .filter(name -> Stream.of(
                                beans.containsBeanDefinition(name)
                                        ? beans.getMergedBeanDefinition(name).getResolvableType()
                                        : ResolvableType.NONE,
                                ResolvableType.forClass(beans.getType(name, false)))
                        .map(type -> type.as(Converter.class))
                        .anyMatch(type -> type.getGeneric(0).toClass().equals(Jwt.class)
                                && (result.isAssignableFrom(type.getGeneric(1).toClass())
                                        || result.isAssignableFrom(
                                                type.getGeneric(1, 0).toClass()))));
    }

    private void checkRolePrefix() {
        beans.getBeansOfType(GrantedAuthorityDefaults.class).forEach((name, defaults) -> {
            if (!defaults.getRolePrefix().equals(AuthorityMapping.ROLE_PREFIX)) {
                warnings.add("The bean '" + name + "' changes the role prefix to " + quote(defaults.getRolePrefix())
                        + ", but the roles of routes and presets keep ROLE_. On routes, write authorities in place of roles."
                        + " Give the new prefix in gatehouse.issuers.<name>.authorities[].prefix.");
            }
        });
    }

    private void warnUnused(String name, String type, String instead) {
        warnings.add("Gatehouse does not use the bean '" + name + "' (" + type + ") for the requests that it handles. "
                + instead);
    }

    /** Boot makes such beans from its own keys, and the warning then names the keys. */
    private boolean isBoots(String name) {
        return beans.containsBeanDefinition(name)
                && String.valueOf(beans.getBeanDefinition(name).getFactoryBeanName())
                        .startsWith(BOOT);
    }
}
