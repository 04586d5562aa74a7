package dev.gatehouse.interop.keycloak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jwt.SignedJWT;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** One API that takes two realms as tenants, and the test issuer's imitation of Keycloak beside them. */
@ExtendWith(Keycloak.Shared.class)
class JwtTest {
    private static Realm north;
    private static Realm south;
    private static TestIssuer imitation;
    private static Api api;

    @BeforeAll
    static void start(Keycloak keycloak) {
        north = keycloak.realm("north");
        south = keycloak.realm("south");
        imitation =
                TestIssuer.builder().provider("keycloak").audience("posts-api").start();
        api = new Api(
                "gatehouse.issuers.real.provider=keycloak",
                "gatehouse.issuers.real.issuer-uri=" + keycloak.url() + "/realms/{tenant}",
                "gatehouse.issuers.real.tenants=north,south",
                "gatehouse.issuers.real.audiences=posts-api",
                "gatehouse.issuers.imitation.provider=keycloak",
                "gatehouse.issuers.imitation.issuer-uri=" + imitation.issuerUri(),
                "gatehouse.issuers.imitation.audiences=posts-api",
                "gatehouse.keys.cooldown=1ms",
                "gatehouse.keys.refresh-interval=3s");
    }

    @AfterAll
    static void stop() {
        api.close();
        imitation.close();
    }

    @Test
    void aUserHasScopesRealmRolesAndThisApisClientRoles() throws ParseException {
        String token = north.signInAlice().accessToken();

        Api.Identity alice = api.identify(token);

        assertThat(claims(token).get("resource_access")).asString().contains("billing-api", "admin");
        assertThat(alice.name()).isEqualTo(claims(token).get("sub"));
        assertThat(alice.authorities())
                .containsExactlyInAnyOrder(
                        "SCOPE_openid",
                        "SCOPE_profile",
                        "SCOPE_write:posts",
                        "ROLE_author",
                        "ROLE_moderator",
                        "FACTOR_BEARER");
    }

    @Test
    void aMachineHasItsServiceAccountsRoles() {
        assertThat(api.identify(north.machineToken("write:posts")).authorities())
                .containsExactlyInAnyOrder("SCOPE_profile", "SCOPE_write:posts", "ROLE_robot", "FACTOR_BEARER");
    }

    @Test
    void aTokenThatWasNotAskedForThisApiIsRefused() {
        assertThat(api.answer(north.machineToken("profile"))).isEqualTo("401 audience_mismatch");
    }

    @Test
    void listedRealmsAreTenantsAndOthersAreNot(Keycloak keycloak) {
        Api.Identity northAlice = api.identify(north.signInAlice().accessToken());
        Api.Identity southAlice = api.identify(south.signInAlice().accessToken());

        assertThat(northAlice.name()).isNotEqualTo(southAlice.name());
        assertThat(api.answer(keycloak.adminToken())).isEqualTo("401 tenant_not_allowed");
    }

    @Test
    void anIdTokenIsRefusedEvenWithTheRightAudience() throws ParseException {
        String idToken = north.signInAlice().idToken();

        assertThat(SignedJWT.parse(idToken).getJWTClaimsSet().getAudience()).contains("posts-api");
        assertThat(api.answer(idToken)).isEqualTo("401 wrong_token_type");
    }

    @Test
    void aRefreshTokenIsRefused() {
        assertThat(api.answer(north.signInAlice().refreshToken())).isEqualTo("401 algorithm_not_allowed");
    }

    @Test
    void aNewKeyWorksAtOnceAndADeletedOneStops() throws ParseException {
        String before = south.machineToken("write:posts");
        assertThat(api.answer(before)).isEqualTo("200");

        south.addSigningKey();
        String after = south.machineToken("write:posts");
        assertThat(keyId(after)).isNotEqualTo(keyId(before));
        assertThat(api.answer(after)).isEqualTo("200");
        assertThat(api.answer(before)).isEqualTo("200");

        south.deleteFirstSigningKey();
        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(() -> assertThat(api.answer(before)).isEqualTo("401 key_unknown"));
        assertThat(api.answer(after)).isEqualTo("200");
    }

    @Test
    void theTestIssuersUserGivesTheSameAuthentication() throws ParseException {
        String real = north.signInAlice().accessToken();

        assertSameCaller(
                real,
                Caller.user((String) claims(real).get("sub"))
                        .clientId("storefront")
                        .scopes("openid", "profile", "write:posts")
                        .roles("author")
                        .claim("resource_access", Map.of("posts-api", Map.of("roles", List.of("moderator")))));
    }

    @Test
    void theTestIssuersMachineGivesTheSameAuthentication() throws ParseException {
        String real = north.machineToken("write:posts");

        assertSameCaller(
                real,
                Caller.client("batch")
                        .claim("sub", claims(real).get("sub"))
                        .scopes("profile", "write:posts")
                        .roles("robot"));
    }

    private static void assertSameCaller(String real, Caller caller) throws ParseException {
        String imitated = imitation.issue(caller);

        assertThat(api.identify(imitated)).isEqualTo(api.identify(real));
        assertThat(claims(imitated).keySet())
                .as("the imitation invents no claim")
                .isSubsetOf(claims(real).keySet());
        for (String claim : List.of("typ", "azp", "client_id", "realm_access")) {
            assertThat(claims(imitated).get(claim))
                    .as(claim)
                    .isEqualTo(claims(real).get(claim));
        }
    }

    private static Map<String, Object> claims(String token) throws ParseException {
        return SignedJWT.parse(token).getPayload().toJSONObject();
    }

    private static String keyId(String token) throws ParseException {
        return SignedJWT.parse(token).getHeader().getKeyID();
    }
}
