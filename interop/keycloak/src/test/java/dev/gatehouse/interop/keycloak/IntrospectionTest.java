package dev.gatehouse.interop.keycloak;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** An API that asks Keycloak about every token, at the address that discovery gives. */
@ExtendWith(Keycloak.Shared.class)
class IntrospectionTest {
    private static Realm north;
    private static Api api;

    @BeforeAll
    static void start(Keycloak keycloak) {
        north = keycloak.realm("north");
        // The secret has characters that must be form-encoded in the Basic header.
        api = introspectingApi("posts-api: secret+/%");
    }

    private static Api introspectingApi(String secret) {
        return new Api(
                "gatehouse.issuers.north.provider=keycloak",
                "gatehouse.issuers.north.issuer-uri=" + north.issuer(),
                "gatehouse.issuers.north.audiences=posts-api",
                "gatehouse.issuers.north.introspection.jwts=true",
                "gatehouse.issuers.north.introspection.client-id=posts-api",
                "gatehouse.issuers.north.introspection.client-secret=" + secret);
    }

    @AfterAll
    static void stop() {
        api.close();
    }

    @Test
    void theReplyIsMappedLikeTheJwt() {
        Api.Identity alice = api.identify(north.signInAlice().accessToken());

        assertThat(alice.type()).isEqualTo("BearerTokenAuthentication");
        assertThat(alice.authorities())
                .contains("SCOPE_write:posts", "ROLE_author", "ROLE_moderator")
                .doesNotContain("ROLE_admin");
        assertThat(api.identify(north.machineToken("write:posts")).authorities())
                .contains("ROLE_robot");
    }

    @Test
    void aLogoutEndsTheTokenAtOnce() {
        Realm.Grant session = north.signInAlice();
        assertThat(api.answer(session.accessToken())).isEqualTo("200");

        north.logOut(session);

        assertThat(api.answer(session.accessToken())).isEqualTo("401 token_inactive");
    }

    @Test
    void idAndRefreshTokensAreRefused() {
        Realm.Grant session = north.signInAlice();

        assertThat(api.answer(session.idToken())).isEqualTo("401 wrong_token_type");
        assertThat(api.answer(session.refreshToken())).isEqualTo("401 token_inactive");
    }

    @Test
    void ourOwnWrongSecretIsNotTheCallersFault() {
        try (Api misconfigured = introspectingApi("wrong")) {
            assertThat(misconfigured.answer(north.machineToken("write:posts"))).isEqualTo("503 issuer_unavailable");
        }
    }
}
