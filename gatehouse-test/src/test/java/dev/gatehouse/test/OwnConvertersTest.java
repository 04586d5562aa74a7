package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWT;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.apps.BareApp;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.convert.converter.Converter;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.server.resource.authentication.DelegatingJwtGrantedAuthoritiesConverter;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.authentication.JwtGrantedAuthoritiesConverter;

/** Roles and names go where the app's own converter reads them, unless a provider says otherwise. */
class OwnConvertersTest {
    private static final String JWT = "spring.security.oauth2.resourceserver.jwt.";
    private static final String KEYS = JWT + "jwk-set-uri=https://login.example.com/keys";
    private static final Caller ADMIN = Caller.user("alice").roles("admin");

    private static BareApp app(Converter<Jwt, Collection<GrantedAuthority>> roles, String... properties) {
        JwtAuthenticationConverter converter = new JwtAuthenticationConverter();
        converter.setJwtGrantedAuthoritiesConverter(roles);
        return new BareApp(Stream.concat(Stream.of(KEYS), Stream.of(properties)).toArray(String[]::new))
                .with(JwtAuthenticationConverter.class, () -> converter)
                .withBootsBeans(false);
    }

    private static Converter<Jwt, Collection<GrantedAuthority>> claim(String name, String prefix) {
        JwtGrantedAuthoritiesConverter converter = new JwtGrantedAuthoritiesConverter();
        converter.setAuthoritiesClaimName(name);
        converter.setAuthorityPrefix(prefix);
        return converter;
    }

    private static Converter<Jwt, Collection<GrantedAuthority>> prefixed(Function<Jwt, Stream<?>> roles) {
        return jwt -> AuthorityUtils.createAuthorityList(
                roles.apply(jwt).map(role -> "ROLE_" + role).toList());
    }

    private static Stream<?> rolesIn(Object access) {
        return access == null ? Stream.of() : ((List<?>) ((Map<?, ?>) access).get("roles")).stream();
    }

    static Stream<Arguments> converters() {
        return Stream.of(
                Arguments.argumentSet("a claim of its own", claim("https://shop.example/groups", "ROLE_")),
                Arguments.argumentSet("no prefix", claim("auth", "")),
                Arguments.argumentSet(
                        "only values with the prefix",
                        prefixed(jwt -> jwt.getClaimAsStringList("groups").stream()
                                .filter(group -> group.startsWith("ROLE_"))
                                .map(group -> group.substring("ROLE_".length())))),
                Arguments.argumentSet(
                        "the first of several claims",
                        prefixed(jwt -> ((List<?>) jwt.getClaims()
                                        .getOrDefault("roles", jwt.getClaims().getOrDefault("fallback", List.of())))
                                .stream()
                                        .map(String::valueOf)
                                        .filter(role -> role.startsWith("ROLE_"))
                                        .map(role -> role.substring("ROLE_".length())))),
                Arguments.argumentSet("the scope claim", claim("scope", "ROLE_")),
                Arguments.argumentSet("text", prefixed(jwt -> Stream.of(((String) jwt.getClaim("role")).split(" ")))),
                Arguments.argumentSet("nested", prefixed(jwt -> rolesIn(jwt.getClaimAsMap("realm_access")))),
                Arguments.argumentSet(
                        "one client",
                        prefixed(jwt ->
                                rolesIn(jwt.getClaimAsMap("resource_access").get("shop")))),
                Arguments.argumentSet(
                        "any client",
                        prefixed(jwt -> jwt.getClaimAsMap("resource_access").values().stream()
                                .flatMap(OwnConvertersTest::rolesIn))),
                Arguments.argumentSet(
                        "the better of two",
                        new DelegatingJwtGrantedAuthoritiesConverter(
                                claim("permissions", ""), claim("groups", "ROLE_"))));
    }

    @ParameterizedTest
    @MethodSource("converters")
    void aRoleBecomesItsAuthority(Converter<Jwt, Collection<GrantedAuthority>> roles) {
        try (BareApp app = app(roles).with(Rules.class).start()) {
            assertThat(app.resultFor(ADMIN)).endsWith("alice [ROLE_admin]");
            assertThat(app.resultFor(ADMIN.roles("a", "b"))).endsWith("alice [ROLE_a, ROLE_b]");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void bootsKeysCountWithAnEmptyPrefix(boolean reactive) {
        try (BareApp app = new BareApp(
                        KEYS,
                        JWT + "authorities-claim-name=auth",
                        JWT + "authority-prefix=",
                        JWT + "principal-claim-name=login")
                .withBootsBeans(reactive)
                .with(Rules.class)
                .start()) {
            assertThat(app.resultFor(ADMIN.roles("ADMIN", "ROLE_USER"))).endsWith("alice [ROLE_ADMIN, ROLE_USER]");
        }
    }

    @Test
    void whatTheTestWroteIsKept() {
        try (BareApp groups = app(claim("groups", "ROLE_")).start();
                BareApp scopes = app(claim("scope", "ROLE_")).start()) {
            assertThat(groups.resultFor(ADMIN.claim("groups", List.of("staff"))))
                    .endsWith("[ROLE_admin, ROLE_staff]");
            assertThat(groups.resultFor(ADMIN.withoutClaim("groups"))).endsWith("[]");
            assertThat(scopes.resultFor(ADMIN.scopes("read"))).endsWith("[ROLE_admin, ROLE_read]");
        }
    }

    static class Rules {
        @PreAuthorize("hasAuthority('audit') or hasAnyRole('boss', 'admin')")
        public void guarded() {}
    }

    @ParameterizedTest
    @CsvSource({"roles, '[ROLE_admin, audit, other]'", "auth, '[ROLE_admin, ROLE_other, audit]'"})
    void withNoPrefixTheAppsRulesShowHowARoleIsSpelled(String name, String authorities) {
        try (BareApp app = app(claim(name, "")).with(Rules.class).start()) {
            assertThat(app.resultFor(ADMIN.roles("admin", "audit", "other"))).endsWith(authorities);
        }
    }

    @Test
    void aWrongMappingStaysVisible() {
        try (BareApp named = app(claim("groups", "ROLE_"), "gatehouse.test.provider=keycloak")
                        .start();
                BareApp wrongPrefix = app(claim("groups", "SCOPE_")).start();
                BareApp scopesOnly = app(new JwtGrantedAuthoritiesConverter()).start()) {
            assertThat(named.resultFor(ADMIN)).endsWith("alice []");
            assertThat(wrongPrefix.resultFor(ADMIN)).endsWith("alice [SCOPE_admin]");
            assertThat(scopesOnly.resultFor(ADMIN)).endsWith("alice []");
        }
    }

    @Test
    void aForgottenClaimNameOrPrefixStaysVisible() {
        JwtGrantedAuthoritiesConverter noClaimName = new JwtGrantedAuthoritiesConverter();
        noClaimName.setAuthorityPrefix("ROLE_");
        String auth0 = "gatehouse.test.provider=auth0";
        try (BareApp forgotten = app(noClaimName).start();
                BareApp scopes = app(claim("scope", "ROLE_"), auth0).start();
                BareApp noPrefix =
                        app(claim("groups", ""), auth0).with(Rules.class).start()) {
            assertThat(forgotten.resultFor(ADMIN)).endsWith("alice []");
            assertThat(scopes.resultFor(ADMIN)).endsWith("alice []");
            assertThat(noPrefix.resultFor(ADMIN)).endsWith("alice [admin]");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"roles", "groups"})
    void aConverterNeverSeesTheCallerWithoutItsRoles(String name) {
        List<Jwt> seen = new ArrayList<>();
        Converter<Jwt, Collection<GrantedAuthority>> roles = claim(name, "ROLE_");
        try (BareApp app = app(jwt -> {
                    seen.add(jwt);
                    return roles.convert(jwt);
                })
                .start()) {
            assertThat(app.resultFor(ADMIN)).endsWith("alice [ROLE_admin]");
            assertThat(seen)
                    .filteredOn(jwt -> jwt.getSubject().equals("alice"))
                    .hasSize(2)
                    .allMatch(jwt -> jwt.hasClaim("roles"));
        }
    }

    @Test
    void askingCanBeTurnedOff() {
        try (BareApp app =
                app(claim("groups", "ROLE_"), "gatehouse.test.ask-app=false").start()) {
            assertThat(app.resultFor(ADMIN)).endsWith("alice []");
        }
    }

    @Test
    void aProviderWithNoPlaceForRolesLeavesThemToTheApp() {
        try (BareApp app = app(claim("https://shop.example/roles", "ROLE_"), "gatehouse.test.provider=auth0")
                .start()) {
            assertThat(app.resultFor(ADMIN)).endsWith("alice [ROLE_admin]");
        }
    }
}
