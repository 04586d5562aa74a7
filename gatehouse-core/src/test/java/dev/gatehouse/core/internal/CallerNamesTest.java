package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.HMAC;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.core.internal.revocation.Revocation;
import dev.gatehouse.core.internal.token.Json;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CallerNamesTest extends VerifierFixture {
    private static final String B2C_SUBJECT = "Not supported currently. Use oid claim.";

    CallerNamesTest() {
        main.secret = Signer.SECRET;
    }

    private String nameOf(String token) {
        String outcome = outcome(token);
        return outcome.equals("ok") ? accepted(token).name() : outcome;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                     | name_missing | {"client_id": "web", "username": "alice"}
            keycloak | name_missing | {"client_id": "web", "username": "alice"}
            keycloak | name_missing | {"client_id": "web", "sid": "s1"}
            keycloak | name_missing | {"clientId": "web", "username": "service-account-other"}
                     | name_missing | {"azp": "web", "preferred_username": "alice"}
                     | name_missing | {"client_id": "web", "user_name": "alice"}
                     | name_missing | {"client_id": "web", "username": "web", "upn": "alice"}
                     | name_missing | {"client_id": "web", "sub": "", "email": "alice@example.com"}
                     | name_missing | {"client_id": 7, "user_id": 8}
            entra    | name_missing | {"appid": "web", "unique_name": "alice"}
                     | name_missing | {"client_id": "web", "sub": "j\uFFFDrgen"}
            keycloak | name_missing | {"client_id": "batch", "username": "batch", "sid": "s1"}
                     | name_missing | {"client_id": "web", "winaccountname": "alice"}
                     | name_missing | {"client_id": "web", "nameid": "alice"}
            keycloak | Batch        | {"client_id": "Batch", "username": "service-account-batch", "sid": "s1"}
                     | batch        | {"client_id": "batch", "username": "batch"}
                     | batch        | {"client_id": "batch", "username": "", "email": ""}
                     | batch        | {"client_id": "batch"}
                     | u-1          | {"client_id": "web", "username": "alice", "sub": "u-1"}
            """)
    void aUserIsNeverNamedByTheirClientOnEitherPath(String provider, String expected, String json) {
        main.provider = provider;
        introspects();
        Map<String, Object> claims = claims("sub", null, "active", true);
        claims.putAll(Json.parseObject(json.getBytes(UTF_8)));
        provider().json("/introspect", claims);
        assertThat(nameOf("opaque")).isEqualTo(expected);
        assertThat(nameOf(HMAC.sign(claims))).isEqualTo(expected);
    }

    @Test
    void nameClaimsCanNameUsersByTheirLoginOrEveryoneByTheirClient() {
        String token = HMAC.sign(claims("sub", null, "username", "alice", "client_id", "web"));
        assertThat(refusal(token)).contains("a user's", "\"username\"", "name-claims");
        Map.of(
                        List.of("sub", "username", "client_id"), "alice",
                        List.of("email", "client_id"), "name_missing",
                        List.of("azp", "client_id"), "web")
                .forEach((nameClaims, expected) -> {
                    rebuild();
                    main.nameClaims = nameClaims;
                    assertThat(nameOf(token)).isEqualTo(expected);
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            batch        | {"sub": "batch@clients"}
            batch        | {"sub": "sp-1", "idtyp": "app"}
            batch        | {"sub": "sp-1", "oid": "sp-1", "azpacr": "1"}
            batch        | {"sub": "sp-1", "oid": "sp-1", "appidacr": "1"}
            batch        | {"sub": "u-1", "preferred_username": "service-account-batch"}
            name_missing | {"sub": "u-1", "oid": "o-1", "azpacr": "1"}
            name_missing | {"sub": "o-1", "oid": "o-1"}
            name_missing | {"sub": "u-1"}
            name_missing | {"username": "service-account-batch", "family_name": "Mallory"}
            batch        | {"username": "service-account-batch", "family_name": ""}
            """)
    void aMachineWithASubjectOfItsOwnCanStillBeNamedByItsClient(String expected, String json) {
        main.nameClaims = List.of("email", "azp");
        Map<String, Object> claims = claims("azp", "batch");
        claims.putAll(Json.parseObject(json.getBytes(UTF_8)));
        assertThat(nameOf(HMAC.sign(claims))).isEqualTo(expected);
    }

    @Test
    void aReplyIsUtf8WhateverItDeclares() {
        introspects();

        provider().handle("/introspect", exchange -> {
            exchange.getResponseHeaders().add("Content-Type", "application/json;charset=ISO-8859-1");
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody()
                    .write(JSONObjectUtils.toJSONString(claims("active", true, "sub", "jürgen"))
                            .getBytes(UTF_8));
        });
        assertThat(nameOf("opaque")).isEqualTo("jürgen");
    }

    @ParameterizedTest
    @CsvSource({"entra-b2c", ","})
    void b2csLegacySubjectGivesWayToTheObjectId(String provider) {
        main.provider = provider;
        Function<String, String> user = oid -> HMAC.sign(claims("sub", B2C_SUBJECT, "oid", oid, "azp", "web"));
        assertThat(nameOf(user.apply("o-1"))).isEqualTo("o-1");
        assertThat(accepted(user.apply("o-1")).claims())
                .containsEntry("sub", "o-1")
                .isUnmodifiable();
        assertThat(nameOf(user.apply(null))).isEqualTo("name_missing");
        assertThat(nameOf(HMAC.sign(claims("oid", "o-1")))).isEqualTo("alice");

        verifier().revocations().add(new Revocation(Revocation.Kind.SUBJECT, ISS, "o-1", NOW));
        assertThat(nameOf(user.apply("o-1"))).isEqualTo("token_revoked");
        assertThat(nameOf(user.apply("o-2"))).isEqualTo("o-2");
    }
}
