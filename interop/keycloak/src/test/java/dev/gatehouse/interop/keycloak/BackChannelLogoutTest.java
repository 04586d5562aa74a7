package dev.gatehouse.interop.keycloak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import redis.embedded.RedisServer;

/** Keycloak tells one replica of a logout, and a real Redis tells the others. */
@ExtendWith(Keycloak.Shared.class)
class BackChannelLogoutTest {
    private final int redisPort = Http.freePort();
    private RedisServer redis;
    private Realm south;

    @BeforeEach
    void startRedis(Keycloak keycloak) throws IOException {
        south = keycloak.realm("south");
        redis = RedisServer.newRedisServer()
                .bind("127.0.0.1")
                .port(redisPort)
                .setting("save \"\"")
                .build();
        redis.start();
    }

    @AfterEach
    void stopRedis() throws IOException {
        redis.stop();
    }

    private Api replica() {
        return new Api(
                "gatehouse.issuers.south.provider=keycloak",
                "gatehouse.issuers.south.issuer-uri=" + south.issuer(),
                "gatehouse.issuers.south.audiences=posts-api",
                "gatehouse.issuers.south.logout-audiences=storefront",
                "gatehouse.revocation.store=redis",
                "spring.data.redis.host=127.0.0.1",
                "spring.data.redis.port=" + redisPort);
    }

    @Test
    void aLogoutEndsThatSessionsTokenOnEveryReplica() {
        Realm.Grant laptop = south.signInAlice();
        Realm.Grant phone = south.signInAlice();

        try (Api first = replica();
                Api second = replica()) {
            south.sendLogoutsTo(first.url() + "/gatehouse/back-channel-logout");
            assertThat(first.answer(laptop.accessToken())).isEqualTo("200");
            assertThat(second.answer(laptop.accessToken())).isEqualTo("200");

            south.logOut(laptop);

            assertThat(first.answer(laptop.accessToken())).isEqualTo("401 token_revoked");
            try (Api startedLater = replica()) {
                for (Api replica : List.of(second, startedLater)) {
                    await().untilAsserted(() ->
                            assertThat(replica.answer(laptop.accessToken())).isEqualTo("401 token_revoked"));
                }
            }
            assertThat(first.answer(phone.accessToken())).isEqualTo("200");
            assertThat(second.answer(phone.accessToken())).isEqualTo("200");
        }
    }
}
