package dev.gatehouse.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.Revocations;
import dev.gatehouse.core.TenantPolicy;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.spring.RefusalWriter;
import dev.gatehouse.test.Tokens;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** Runs the Java that the docs quote from here. */
@WebMvcTest(
        properties = {
            "gatehouse.issuers.customers.issuer-uri=https://{tenant}.example.com",
            "gatehouse.issuers.customers.audiences=api"
        })
@ContextConfiguration(classes = {SamplesTest.Beans.class, SamplesTest.SignOutController.class})
class SamplesTest {

    interface Customers {
        boolean isActive(String tenant);
    }

    static class Beans {
        @Bean
        Customers customers() {
            return "acme"::equals;
        }

        @Bean
        TenantPolicy payingCustomers(Customers customers) {
            return (issuer, tenant) -> customers.isActive(tenant);
        }

        @Bean
        RefusalWriter plainText() {
            return (refusal, standard) ->
                    standard.withBody(MediaType.TEXT_PLAIN, refusal.code().id());
        }
    }

    @RestController
    static class SignOutController {
        @Autowired
        Revocations revocations;

        @PostMapping("/sign-out-everywhere")
        void signOut(@AuthenticationPrincipal Jwt jwt) {
            revocations.revokeSubject(jwt.getClaimAsString("iss"), jwt.getSubject());
        }
    }

    @Test
    void theSamplesDoWhatTheDocsSay(@Autowired MockMvcTester mvc, @Autowired Tokens tokens) {
        Function<Consumer<HttpHeaders>, MvcTestResult> signOut =
                bearer -> mvc.post().uri("/sign-out-everywhere").headers(bearer).exchange();
        Consumer<HttpHeaders> alice = tokens.bearer(Caller.user("alice").tenant("acme"));

        assertThat(signOut.apply(tokens.bearer(Caller.user("bob").tenant("globex"))))
                .hasStatus(401)
                .hasBodyTextEqualTo("tenant_not_allowed");
        assertThat(signOut.apply(alice)).hasStatusOk();
        assertThat(signOut.apply(alice)).hasStatus(401).hasBodyTextEqualTo("token_revoked");
    }
}
