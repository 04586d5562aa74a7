package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.jwt;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.apps.Fixture;
import dev.gatehouse.test.apps.KeycloakRoles;
import dev.gatehouse.test.apps.ServletApp;
import dev.gatehouse.test.apps.Stock;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Bean;
import org.springframework.core.convert.converter.Converter;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationConverter;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.web.servlet.MockMvc;

/** Three configuration mistakes, each of which a real token finds and a mocked one does not. */
class PlantedMistakesTest {
    private static final String JWT = "spring.security.oauth2.resourceserver.jwt.";

    /** Two rules of the app, each tested once with either kind of token. */
    @Fixture
    @Stock
    @WebMvcTest
    abstract static class Suite {
        @Autowired
        MockMvc mvc;

        @Test
        @WithJwt(roles = "admin")
        void adminsGetIn() throws Exception {
            mvc.perform(get("/admin/whoami")).andExpect(status().isOk());
        }

        @Test
        void adminsGetInMocked() throws Exception {
            mvc.perform(get("/admin/whoami").with(jwt().authorities(new SimpleGrantedAuthority("ROLE_admin"))))
                    .andExpect(status().isOk());
        }

        @Test
        @WithJwt(flaw = Flaw.WRONG_AUDIENCE)
        void onlyOurAudienceGetsIn(@Autowired Tokens tokens) throws Exception {
            mvc.perform(get("/whoami").headers(tokens.bearer(Caller.user("alice"))))
                    .andExpect(status().isOk());
            mvc.perform(get("/whoami")).andExpect(status().isUnauthorized());
        }

        /** A mocked token is never checked, so the half about another audience cannot even be written. */
        @Test
        void onlyOurAudienceGetsInMocked() throws Exception {
            mvc.perform(get("/whoami").with(jwt().jwt(token -> token.audience(List.of("posts-api")))))
                    .andExpect(status().isOk());
            mvc.perform(get("/whoami")).andExpect(status().isUnauthorized());
        }
    }

    static class ChainFromBeans {
        @Bean
        SecurityFilterChain api(HttpSecurity http) {
            return http.authorizeHttpRequests(requests -> requests.requestMatchers("/admin/**")
                            .hasRole("admin")
                            .anyRequest()
                            .authenticated())
                    .oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()))
                    .build();
        }
    }

    static class RightConverter {
        @Bean
        JwtAuthenticationConverter converter() {
            return KeycloakRoles.converter();
        }
    }

    /** Spring Security looks for a JwtAuthenticationConverter, so it never finds this bean. */
    static class UnwiredConverter {
        @Bean
        Converter<Jwt, AbstractAuthenticationToken> converter() {
            JwtAuthenticationConverter converter = KeycloakRoles.converter();
            return new Converter<>() {
                @Override
                public AbstractAuthenticationToken convert(Jwt token) {
                    return converter.convert(token);
                }
            };
        }
    }

    @ContextConfiguration(classes = {ServletApp.class, ChainFromBeans.class, RightConverter.class})
    static class NoMistake extends Suite {}

    @ContextConfiguration(classes = {ServletApp.class, ChainFromBeans.class})
    @TestPropertySource(properties = {JWT + "authorities-claim-name=roles", JWT + "authority-prefix=ROLE_"})
    static class RoleFromTheWrongClaim extends Suite {}

    @ContextConfiguration(classes = {ServletApp.class, ChainFromBeans.class, RightConverter.class})
    @TestPropertySource(properties = JWT + "audiences=")
    static class NoAudienceCheck extends Suite {}

    @ContextConfiguration(classes = {ServletApp.class, ChainFromBeans.class, UnwiredConverter.class})
    static class ConverterNotWiredIn extends Suite {}

    static Stream<Arguments> apps() {
        return Stream.of(
                Arguments.of(NoMistake.class, Map.of()),
                Arguments.of(RoleFromTheWrongClaim.class, Map.of("adminsGetIn", "expected:<200> but was:<403>")),
                Arguments.of(NoAudienceCheck.class, Map.of("onlyOurAudienceGetsIn", "expected:<401> but was:<200>")),
                Arguments.of(ConverterNotWiredIn.class, Map.of("adminsGetIn", "expected:<200> but was:<403>")));
    }

    @ParameterizedTest
    @MethodSource("apps")
    void onlyTheRealTokenFindsTheMistake(Class<?> app, Map<String, String> failures) {
        assertThat(Fixture.Runner.run(app))
                .hasSize(4)
                .allSatisfy((test, outcome) ->
                        assertThat(outcome).as(test).contains(failures.getOrDefault(test, "passed")));
    }
}
