package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.apps.Contexts;
import dev.gatehouse.test.apps.Reply;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.core.annotation.AliasFor;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.security.test.context.support.TestExecutionEvent;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.web.servlet.MockMvc;

@Contexts.StarterMvcSlice
@WithJwt(subject = "outer")
class AnnotationsTest {
    @Autowired
    MockMvc mvc;

    @Retention(RetentionPolicy.RUNTIME)
    @WithJwt(roles = "admin")
    @interface AsAdmin {
        @AliasFor(annotation = WithJwt.class, attribute = "subject")
        String value() default "root";
    }

    private String overHttp() throws Exception {
        Reply reply = Reply.from(mvc, "/whoami", headers -> {});
        return reply.status() == 200 ? reply.body().replace("JwtAuthenticationToken ", "") : "status " + reply.status();
    }

    private static Jwt token() {
        return (Jwt) SecurityContextHolder.getContext().getAuthentication().getPrincipal();
    }

    @Test
    @WithJwt
    void theMethodIsNearerThanTheClass() throws Exception {
        assertThat(overHttp()).isEqualTo("user []");
    }

    @Test
    @AsAdmin("ada")
    void aMetaAnnotationPassesItsAttributesOn() throws Exception {
        assertThat(overHttp()).isEqualTo("ada [ROLE_admin]");
    }

    @Test
    @WithMockUser("mock")
    void springsOwnAnnotationOverridesToo() throws Exception {
        assertThat(overHttp()).isEqualTo("UsernamePasswordAuthenticationToken mock [ROLE_USER]");
    }

    @Test
    @WithJwt(client = "batch")
    void aClientAloneIsAMachine() {
        assertThat(token().getClaims())
                .containsEntry("azp", "batch")
                .containsEntry("preferred_username", "service-account-batch");
    }

    @Test
    @WithJwt(
            subject = "alice",
            client = "spa",
            audience = {"posts-api", "other"},
            claims = "{\"level\": 3}")
    void aClientWithASubjectActsForThatUser() {
        assertThat(token().getClaims())
                .containsEntry("sub", "alice")
                .containsEntry("azp", "spa")
                .containsEntry("level", 3L);
        assertThat(token().getAudience()).containsExactly("posts-api", "other");
    }

    @Test
    @WithJwt(issuer = "partner")
    void anIssuerIsChosenByName() {
        assertThat(token().getClaimAsString("iss")).isEqualTo("partner.example");
        assertThat(token().getHeaders().get("alg")).hasToString("HS256");
    }

    @Test
    @WithJwt("callers/copied.json")
    void aCopiedPayloadIsRenewed() throws Exception {
        assertThat(overHttp()).isEqualTo("7c1e5b0a [ROLE_editor, SCOPE_openid, SCOPE_read:posts]");
        assertThat(token().getExpiresAt()).isAfter(Instant.now());
        assertThat(token().getClaims()).containsEntry("name", "Zoë Müller").containsEntry("azp", "storefront");
    }

    @Test
    @WithJwt(
            value = "callers/copied.json",
            subject = "bob",
            client = "cli",
            scopes = "s",
            roles = "r",
            claims = "{\"name\": \"Bob\"}")
    void attributesWinOverTheFile() throws Exception {
        assertThat(overHttp()).isEqualTo("bob [ROLE_r, SCOPE_s]");
        assertThat(token().getClaims()).containsEntry("name", "Bob").containsEntry("azp", "cli");
    }

    @Test
    @WithJwt("callers/partner.json")
    void aCopiedPayloadPicksItsIssuerAndNeedsNoSubject() throws Exception {
        assertThat(overHttp()).isEqualTo("feed []");
        assertThat(token().getClaims()).containsEntry("iss", "partner.example").doesNotContainKey("sub");
    }

    @Nested
    class Inherits {
        @Test
        void fromTheEnclosingClass() throws Exception {
            assertThat(overHttp()).isEqualTo("outer []");
        }
    }

    @Nested
    @WithJwt(subject = "inner")
    class SetUp {
        String inBeforeEach;

        @BeforeEach
        void look() throws Exception {
            inBeforeEach = overHttp();
        }

        @Test
        void theNestedClassIsNearerAndAppliesInBeforeEach() {
            assertThat(inBeforeEach).isEqualTo("inner []");
        }

        @Test
        @WithJwt(subject = "late", setupBefore = TestExecutionEvent.TEST_EXECUTION)
        void setupBeforeWaitsForTheTest() throws Exception {
            assertThat(inBeforeEach).isEqualTo("status 401");
            assertThat(overHttp()).isEqualTo("late []");
        }

        @ParameterizedTest
        @CallerSource({
            @WithJwt(subject = "early"),
            @WithJwt(subject = "late", setupBefore = TestExecutionEvent.TEST_EXECUTION)
        })
        void aSourcesCallerKeepsItsOwnTiming(Authentication caller) throws Exception {
            assertThat(inBeforeEach).isEqualTo(caller.getName().equals("early") ? "early []" : "status 401");
            assertThat(overHttp()).isEqualTo(caller.getName() + " []");
        }
    }

    @Nested
    class Sources {
        @ParameterizedTest
        @CallerSource({@WithJwt(subject = "ann"), @WithJwt(subject = "ben")})
        void passTheCallerAndTheAuthentication(Caller caller, JwtAuthenticationToken authentication, TestInfo run)
                throws Exception {
            assertThat(caller).isEqualTo(Caller.user(authentication.getName()));
            assertThat(run.getDisplayName()).matches("\\[1] ann|\\[2] ben").endsWith(authentication.getName());
            assertThat(overHttp()).isEqualTo(authentication.getName() + " []");
        }

        @ParameterizedTest
        @CallerSource({@WithJwt(subject = "ann"), @WithJwt(subject = "ben")})
        void leaveOtherParametersToTheirResolvers(TestInfo run, Caller caller) throws Exception {
            assertThat(run.getDisplayName()).endsWith(caller.toString());
            assertThat(overHttp()).isEqualTo(caller + " []");
        }

        @ParameterizedTest
        @CallerSource({@WithJwt(flaw = Flaw.UNSIGNED), @WithJwt(flaw = Flaw.WRONG_ISSUER)})
        void needNoParameter() throws Exception {
            assertThat(overHttp()).isEqualTo("status 401");
        }

        static Stream<Arguments> expectations() {
            return Stream.of(
                    Arguments.of(Caller.user("ann").roles("admin"), 200), Arguments.of(Caller.client("batch"), 403));
        }

        @ParameterizedTest
        @MethodSource("expectations")
        @CallerSource
        void takeCallersFromAMethodSource(Caller caller, int status, Authentication authentication) throws Exception {
            assertThat(caller.toString()).contains(authentication.getName());
            mvc.perform(get("/admin/whoami")).andExpect(status().is(status));
        }
    }
}
