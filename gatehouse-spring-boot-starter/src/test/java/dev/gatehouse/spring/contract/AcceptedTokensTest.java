package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.DpopKey;
import dev.gatehouse.issuer.Fault;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtException;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.util.SerializationUtils;

class AcceptedTokensTest extends Contract {

    @Test
    void everyKeySourceAndFamilyOfAlgorithmsGivesSpringsOwnType() {
        Caller caller =
                ALICE.tenant("acme").claim("org", Map.of("plan", "gold")).scopes("read", "write");
        for (TestIssuer issuer :
                List.of(staff, world.partner, world.edwards, world.pinned, world.realms, world.sealed)) {
            Answer answer = me(issuer.issue(caller));
            assertThat(answer.name()).as(issuer.issuerUri()).isEqualTo("alice");
            assertThat(answer.json()).containsEntry("type", "JwtAuthenticationToken");
            assertThat(answer.authorities()).containsExactly("FACTOR_BEARER", "SCOPE_read", "SCOPE_write");
            assertThat(answer.headers("Set-Cookie")).isEmpty();
        }
    }

    @Test
    void anOpaqueTokenMeetsTheSameRules() {
        Answer answer = me(world.opaque.issue(ALICE.scopes("read").roles("author")));
        assertThat(answer.name()).isEqualTo("alice");
        assertThat(answer.json()).containsEntry("type", "BearerTokenAuthentication");
        assertThat(answer.authorities()).containsExactly("FACTOR_BEARER", "ROLE_author", "SCOPE_read");
    }

    @Test
    void everyTypeOfAccessTokenIsAccepted() {
        for (String type : Arrays.asList(null, "JWT", "at+jwt", "application/at+jwt", "AT+JWT")) {
            assertThat(call("GET /me", ALICE.header("typ", type)).outcome())
                    .as(String.valueOf(type))
                    .isEqualTo("200");
        }
    }

    @Test
    void aTokenNeedsNoKeyId() {
        assertThat(call("GET /me", ALICE.header("kid", null)).name()).isEqualTo("alice");
    }

    @Test
    void aTokenWith199GroupsPassesTheServersHeaderLimit() {
        List<String> groups = IntStream.range(0, 199)
                .mapToObj(index -> new UUID(index, index).toString())
                .toList();
        String token = staff.issue(ALICE.claim("roles", groups).claim("about", "x".repeat(300)));
        assertThat(token).hasSizeGreaterThan(11 * 1024);
        assertThat(me(token).authorities()).hasSize(200);
    }

    @Test
    void aMachineWithNoSubjectIsNamedByItsClient() {
        assertThat(call("GET /me", Caller.client("batch").withoutClaim("sub")).name())
                .isEqualTo("batch");
    }

    @Test
    void eachIssuerHasItsOwnMapping() {
        Caller caller = ALICE.claim("groups", List.of("ops"));
        assertThat(me(world.partner.issue(caller)).authorities()).containsExactly("FACTOR_BEARER", "ROLE_OPS");
        assertThat(me(staff.issue(caller)).authorities()).containsExactly("FACTOR_BEARER");
    }

    @Test
    void theSchemeMayHaveAnyCaseAndSpacing() {
        assertThat(app.send("GET /me", "authorization", "bEARER   " + staff.issue(ALICE))
                        .name())
                .isEqualTo("alice");
    }

    @Test
    void theCallerSurvivesAnAsyncDispatch() {
        Answer answer = call("GET /later", ALICE);
        assertThat(answer.status()).isEqualTo(200);
        assertThat(answer.body()).isEqualTo("alice");
    }

    @Test
    void aPublishedDecoderAppliesTheSameChecksOutsideHttp() {
        Function<String, Jwt> decoder = stack == Stack.SERVLET
                ? app.bean(JwtDecoder.class)::decode
                : token -> app.bean(ReactiveJwtDecoder.class).decode(token).block();
        Jwt jwt = decoder.apply(staff.issue(ALICE));
        assertThat(jwt.getSubject()).isEqualTo("alice");
        assertThat(jwt.getClaims()).containsEntry("aud", List.of("api")).containsEntry("iat", world.clock.instant());
        assertThatThrownBy(() -> decoder.apply(staff.issue(ALICE.flaw(Flaw.WRONG_AUDIENCE))))
                .isInstanceOf(BadJwtException.class)
                .hasMessageStartingWith("audience_mismatch");
        assertThatThrownBy(() -> decoder.apply(staff.issue(ALICE.boundTo(DpopKey.generate()))))
                .hasMessageStartingWith("proof_required");
        world.opaque.fault(Fault.DOWN);
        assertThatThrownBy(() -> decoder.apply(world.opaque.issue(ALICE))).isExactlyInstanceOf(JwtException.class);
    }

    @Test
    void requestsWithOneTokenShareNothingThatCanChange() {
        String token = staff.issue(ALICE.claim("org", Map.of("teams", List.of("red"))));
        JwtAuthenticationToken first =
                (JwtAuthenticationToken) app.bean(GateControl.class).authenticate(token);
        first.setAuthenticated(false);
        Map<String, List<String>> org = first.getToken().getClaim("org");
        assertThatThrownBy(() -> org.get("teams").add("blue")).isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(org::clear).isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(() -> first.getToken().getHeaders().clear())
                .isInstanceOf(UnsupportedOperationException.class);
        assertThat(app.bean(GateControl.class).authenticate(token).isAuthenticated())
                .isTrue();
        assertThat(SerializationUtils.clone(first).getToken().getClaims())
                .isEqualTo(first.getToken().getClaims());
    }
}
