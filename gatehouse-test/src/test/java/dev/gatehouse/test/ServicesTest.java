package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.spring.GatehouseAutoConfiguration;
import dev.gatehouse.test.apps.Contexts;
import dev.gatehouse.test.apps.KeycloakRoles;
import dev.gatehouse.test.apps.ReactiveApp;
import dev.gatehouse.test.apps.Seen;
import dev.gatehouse.test.apps.ServletApp;
import dev.gatehouse.test.apps.Starter;
import dev.gatehouse.test.apps.Stock;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.oauth2.jwt.JwtAudienceValidator;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoders;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.authentication.ReactiveJwtAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenIntrospector;
import org.springframework.security.oauth2.server.resource.introspection.SpringReactiveOpaqueTokenIntrospector;
import org.springframework.security.test.context.support.TestExecutionEvent;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;

/** Method security with no request and, in most cases, no web stack. */
class ServicesTest {
    private static final String ISSUER = "${spring.security.oauth2.resourceserver.jwt.issuer-uri}";
    private static final String INTROSPECTION =
            "${spring.security.oauth2.resourceserver.opaquetoken.introspection-uri}";
    private static final String AUTHOR = "JwtAuthenticationToken alice [ROLE_author]";

    abstract static class Blocking {
        @Autowired
        ServletApp.Posts posts;

        @Test
        @WithJwt(subject = "alice", roles = "author")
        void theAppsMappingGrants() {
            assertThat(posts.write()).hasToString(AUTHOR);
        }

        @Test
        @WithJwt(scopes = "author")
        void theAppsMappingDenies() {
            assertThatExceptionOfType(AccessDeniedException.class).isThrownBy(posts::write);
        }

        @Test
        @WithJwt(roles = "author", flaw = Flaw.WRONG_AUDIENCE)
        void aRefusedTokenIsNobody() {
            assertThatExceptionOfType(AuthenticationException.class).isThrownBy(posts::write);
        }
    }

    abstract static class Reactive {
        @Autowired
        ReactiveApp.Posts posts;

        @Test
        @WithJwt(subject = "alice", roles = "author")
        void theAppsMappingGrantsOnAnyScheduler() {
            StepVerifier.create(posts.write().subscribeOn(Schedulers.parallel()).map(Seen::toString))
                    .expectNext(AUTHOR)
                    .verifyComplete();
        }

        @Test
        @WithJwt(scopes = "author")
        void theAppsMappingDenies() {
            StepVerifier.create(posts.write()).verifyError(AccessDeniedException.class);
        }

        @Test
        @WithJwt(subject = "late", roles = "author", setupBefore = TestExecutionEvent.TEST_EXECUTION)
        void aLateSetUpReachesReactorToo() {
            StepVerifier.create(posts.write().map(Seen::name))
                    .expectNext("late")
                    .verifyComplete();
        }
    }

    @Nested
    @Starter
    @SpringBootTest(classes = ServletApp.class, webEnvironment = WebEnvironment.NONE)
    class StarterWithoutWeb extends Blocking {}

    /** Also shows that the kit's own key replaces a PEM file, and that roles go to the claim that Boot's keys map. */
    @Nested
    @WebMvcTest(
            excludeAutoConfiguration = GatehouseAutoConfiguration.class,
            properties = {
                "spring.security.oauth2.resourceserver.jwt.public-key-location=file:/etc/production/key.pem",
                "spring.security.oauth2.resourceserver.jwt.audiences=posts-api",
                "spring.security.oauth2.resourceserver.jwt.authorities-claim-name=groups",
                "spring.security.oauth2.resourceserver.jwt.authority-prefix=ROLE_"
            })
    @ContextConfiguration(classes = ServletApp.class)
    class StockOnBootsKeysAlone extends Blocking {}

    @Nested
    @Stock
    @SpringJUnitConfig(StockWithoutWeb.App.class)
    class StockWithoutWeb extends Blocking {
        @EnableMethodSecurity
        @Import(ServletApp.Posts.class)
        static class App {
            @Bean
            JwtDecoder decoder(@Value(ISSUER) String issuer) {
                NimbusJwtDecoder decoder =
                        NimbusJwtDecoder.withIssuerLocation(issuer).build();
                decoder.setJwtValidator(new JwtAudienceValidator("posts-api"));
                return decoder;
            }

            @Bean
            JwtAuthenticationConverter converter() {
                return KeycloakRoles.converter();
            }
        }
    }

    @Nested
    @Contexts.StarterFluxSlice
    class StarterReactive extends Reactive {}

    @Nested
    @Contexts.StockFluxSlice
    class StockReactive extends Reactive {}

    @Nested
    @Stock
    @SpringJUnitConfig(StockReactiveWithoutWeb.App.class)
    class StockReactiveWithoutWeb extends Reactive {
        @EnableReactiveMethodSecurity
        @Import(ReactiveApp.Posts.class)
        static class App {
            @Bean
            ReactiveJwtDecoder decoder(@Value(ISSUER) String issuer) {
                return ReactiveJwtDecoders.fromIssuerLocation(issuer);
            }

            @Bean
            ReactiveOpaqueTokenIntrospector introspector(@Value(INTROSPECTION) String uri) {
                return SpringReactiveOpaqueTokenIntrospector.withIntrospectionUri(uri)
                        .clientId("api")
                        .clientSecret("any")
                        .build();
            }

            @Bean
            ReactiveJwtAuthenticationConverter converter() {
                var converter = new ReactiveJwtAuthenticationConverter();
                converter.setJwtGrantedAuthoritiesConverter(token -> Flux.fromIterable(
                        KeycloakRoles.converter().convert(token).getAuthorities()));
                return converter;
            }
        }

        @Test
        @WithOpaqueToken(subject = "olive")
        void anOpaqueTokenIsIntrospected() {
            assertThat(ReactiveApp.caller().block()).hasToString("BearerTokenAuthentication olive []");
        }
    }

    @Nested
    @SpringJUnitConfig(WithoutBoot.App.class)
    class WithoutBoot {
        @EnableMethodSecurity
        @Import(ServletApp.Posts.class)
        static class App {}

        @Test
        @WithMockAuthentication(name = "alice", authorities = "ROLE_author")
        void aMockAuthenticationNeedsNoDecoder(@Autowired ServletApp.Posts posts) {
            assertThat(posts.write().name()).isEqualTo("alice");
        }
    }
}
