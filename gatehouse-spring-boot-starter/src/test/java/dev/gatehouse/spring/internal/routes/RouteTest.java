package dev.gatehouse.spring.internal.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.core.Refusal;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.testsupport.MovableClock;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.security.core.authority.AuthorityUtils;

class RouteTest {

    private static Route route(String rule) {
        return Rules.routes(rule).all().get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            access=public              |                 |         |     |      | ok
            access=optional            |                 |         |     |      | ok
            access=authenticated       |                 |         |     |      | token_missing
            access=authenticated       | none            | staff   |     |      | ok
            access=denied              | ROLE_admin      | staff   |     |      | insufficient_scope
            scopes=a,b                 | SCOPE_b         | staff   |     |      | ok
            scopes=a,b                 | a,ROLE_a        | staff   |     |      | insufficient_scope
            roles=a                    | SCOPE_a         | staff   |     |      | insufficient_scope
            authorities=a              | a               | staff   |     |      | ok
            authorities=a              | ROLE_a          | staff   |     |      | insufficient_scope
            scopes=a & roles=b         | SCOPE_a         | staff   |     |      | insufficient_scope
            scopes=a & roles=b         | SCOPE_a,ROLE_b  | staff   |     |      | ok
            issuers=staff              | none            | staff   |     |      | ok
            issuers=staff              | none            | partner |     |      | insufficient_scope
            issuers=staff              | none            |         |     |      | insufficient_scope
            acr=mfa                    | none            | staff   | mfa |      | ok
            acr=mfa                    | none            | staff   | pwd |      | step_up_required
            acr=mfa                    | none            | staff   |     |      | step_up_required
            max-age=60                 | none            | staff   |     | 60   | ok
            max-age=60                 | none            | staff   |     | 61   | step_up_required
            max-age=60                 | none            | staff   |     | -600 | ok
            max-age=60                 | none            | staff   |     | -601 | step_up_required
            max-age=60                 | none            | staff   |     |      | step_up_required
            """)
    void aCallerMustMeetEveryDemand(
            String demands, String authorities, String issuer, String acr, Long secondsSinceSignIn, String outcome) {
        Map<String, Object> claims = new HashMap<>();
        claims.compute("acr", (name, none) -> acr);
        claims.compute(
                "auth_time",
                (name, none) -> secondsSinceSignIn == null ? null : MovableClock.START - secondsSinceSignIn);
        Route.Facts caller = authorities == null
                ? null
                : new Route.Facts(AuthorityUtils.commaSeparatedStringToAuthorityList(authorities), issuer, claims);

        Refusal refusal = route("/a & " + demands).refuse(caller, new MovableClock());
        assertThat(refusal == null ? "ok" : refusal.code().id()).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ' & roles=a'                     | match
            a                                | match
            FETCH /a                         | match
            GET POST /a                      | match
            /a//b                            | match
            /a%20b                           | match
            /a;b                             | match
            /${a}                            | match
            /a?b=c                           | match
            /{a                              | match
            /a & roles=                      | roles
            /a & roles=a, ,b                 | roles
            /a & roles=${ROLE}               | roles
            /a & roles=ROLE_a                | roles
            /a & scopes=SCOPE_a              | scopes
            /a & scopes=a b                  | scopes
            /a & issuers=other               | issuers
            /a & max-age=0                   | max-age
            /a & max-age=367d                | max-age
            /a & access=public & roles=a     | access
            /a & access=public & acr=a       | access
            /a & access=denied & max-age=1   | access
            /a & access=optional & issuers=staff | access
            """)
    void aRuleThatCannotMeanWhatItSaysIsRefusedByItsKey(String rule, String key) {
        assertThatThrownBy(() -> route(rule))
                .isInstanceOfSatisfying(
                        SettingException.class,
                        mistake -> assertThat(mistake.key()).isEqualTo("routes[0]." + key));
    }

    @Test
    void onlyAPublicRouteIgnoresABadToken() {
        assertThat(route("/a & access=public").ignoresBadTokens()).isTrue();
        assertThat(route("/a & access=optional").ignoresBadTokens()).isFalse();
    }

    @Test
    void aRouteDescribesItself() {
        assertThat(route("GET /a,/** & max-age=1m")).hasToString("gatehouse.routes[0] [GET /a, /**]");
        assertThat(route("/a & max-age=1m").describe()).containsEntry("maxAgeSeconds", 60L);
        assertThat(route("/a,/{*all}").coversEveryPath()).isTrue();
        assertThat(route("/a/**").coversEveryPath()).isFalse();
    }
}
