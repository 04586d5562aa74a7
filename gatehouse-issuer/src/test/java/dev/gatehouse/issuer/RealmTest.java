package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.nimbusds.jose.JWSObject;
import dev.gatehouse.issuer.Http.Answer;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.grant.TokenExchangeGrant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected claims are those that Keycloak 26 gives for the same files, as interop/keycloak checks. */
class RealmTest extends IssuerFixture {
    private static final String ALICE_ID = "0a11ce00-0000-4000-8000-000000000001";
    private static final Caller ALICE = Caller.user("alice");

    private final TestIssuer shop = realm("shop");

    @Test
    void aUserGetsHerRolesGroupsAndAttributesThroughTheUsualClient() {
        Map<String, Object> claims = Http.claims(shop.issue(ALICE));

        assertThat(claims)
                .containsEntry("iss", shop.url() + "/realms/shop")
                .containsEntry("sub", ALICE_ID)
                .containsEntry("azp", "storefront")
                .containsEntry("name", "Alice Example")
                .containsEntry("auth_time", clock.seconds())
                .containsEntry("exp", clock.seconds() + 600)
                .containsEntry("group_paths", List.of("/staff/emea"))
                .containsEntry("org", Map.of("site", "hq", "level", 3L))
                .containsEntry("plan", Map.of("tier", "gold", "seats", List.of(1L, 2L)))
                .doesNotContainKeys("badge", "audit");
        assertThat(at(claims, "realm_access", "roles"))
                .containsExactlyInAnyOrder(
                        "manager",
                        "clerk",
                        "auditor",
                        "customer",
                        "default-roles-shop",
                        "offline_access",
                        "uma_authorization");
        assertThat(at(claims, "resource_access", "orders-api", "roles"))
                .containsExactlyInAnyOrder("read", "write", "refund");
        assertThat(at(claims, "resource_access", "billing.api", "roles")).containsExactly("invoice");
        assertThat(at(claims, "aud")).containsExactlyInAnyOrder("account", "billing.api", "kiosk", "orders-api");
        assertThat(at(claims, "https://example.com/tags")).containsExactlyInAnyOrder("vip", "emea", "staff");
        assertThat(at(claims, "authorities")).contains("ROLE_manager", "refund");
        assertThat(at(claims, "allowed-origins"))
                .containsExactlyInAnyOrder("http://localhost:5173", "http://127.0.0.1", "https://shop.example");
    }

    @Test
    void theAudienceComesOnlyFromAMapperOrARole() {
        Caller zoe = Caller.user("Zoë");

        assertThat(Http.claims(shop.issue(zoe))).doesNotContainKeys("aud", "realm_access");
        assertThat(Http.claims(shop.issue(zoe.scopes("orders"))))
                .containsEntry("aud", "orders-api")
                .containsEntry("scope", "orders profile email");
    }

    @Test
    void aScopeWithRolesAppliesOnlyToThoseWhoHoldOne() {
        assertThat(Http.claims(shop.issue(ALICE.scopes("audit")))).containsEntry("audit", true);
        assertThat(Http.claims(shop.issue(Caller.user("bob").scopes("audit"))))
                .containsEntry("scope", "profile email")
                .doesNotContainKey("audit");
        password("bob", "bob-password", "offline_access").isRefused(400, "not_allowed", "offline_access");
    }

    @Test
    void aClientWithoutFullScopeGetsOnlyItsMappedRoles() throws Exception {
        String token = shop.issue(ALICE.clientId("kiosk"));
        Map<String, Object> claims = Http.claims(token);

        assertThat(at(claims, "realm_access", "roles")).containsExactlyInAnyOrder("teller", "guest");
        assertThat(at(claims, "resource_access", "orders-api", "roles")).containsExactly("read");
        assertThat(claims).containsEntry("exp", clock.seconds() + 90);
        assertThat(JWSObject.parse(token).getHeader().getType()).hasToString("at+jwt");
    }

    @Test
    void aMachineIsItsServiceAccount() {
        Map<String, Object> claims = Http.post(
                        shop,
                        "/realms/shop/protocol/openid-connect/token",
                        "grant_type",
                        "client_credentials",
                        "client_id",
                        "Nightly",
                        "client_secret",
                        "nightly-secret")
                .accessClaims();

        assertThat(claims)
                .containsEntry("preferred_username", "service-account-nightly")
                .containsEntry("client_id", "Nightly")
                .doesNotContainKey("sid");
        assertThat(at(claims, "realm_access", "roles")).contains("customer");
        assertThat(at(Http.claims(shop.issue(Caller.client("importer"))), "resource_access", "orders-api", "roles"))
                .containsExactly("write");
    }

    @Test
    void anUnknownNameIsANewUserAndACallerAddsToWhatTheRealmGives() {
        Map<String, Object> claims =
                Http.claims(shop.issue(Caller.user("nina").roles("manager").claim("org", "acme")));

        assertThat(claims).containsEntry("group_paths", List.of("/newcomers")).containsEntry("org", "acme");
        assertThat(at(claims, "realm_access", "roles")).contains("customer", "manager", "clerk");
        assertThat(Http.claims(realm("shop").issue(Caller.user("nina")))).containsEntry("sub", claims.get("sub"));
        assertThat(Http.claims(shop.issue(ALICE.flaw(Flaw.WRONG_AUDIENCE)))).containsEntry("aud", "wrong-audience");
    }

    @Test
    void whatKeycloakWouldRefuseIsRefusedWithTheReason() {
        Map.of(
                        Caller.user("mallory"), "lacks \"enabled\": true",
                        ALICE.clientId("nobody"), "has no client nobody",
                        ALICE.scopes("write:posts"), "storefront has no scope write:posts",
                        Caller.client("storefront"), "has no service account")
                .forEach((caller, reason) -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> shop.issue(caller))
                        .withMessageContaining(reason));
        password("alice", "wrong", "").isRefused(400, "invalid_grant", "wrong");
        password("mallory", "mallory-password", "").isRefused(400, "invalid_grant", "wrong");
        password("nina", "any", "").isRefused(400, "invalid_grant", "wrong");
        password("alice", "alice-password", "nonsense").isRefused(400, "invalid_scope", "nonsense");
        Http.post(shop, "/token", "grant_type", "client_credentials", "client_id", "billing.api")
                .isRefused(401, "invalid_client", "no secret");
        Http.post(
                        shop,
                        "/token",
                        "grant_type",
                        "client_credentials",
                        "client_id",
                        "orders-api",
                        "client_secret",
                        "orders-secret")
                .isRefused(400, "unauthorized_client", "may not use");
    }

    @Test
    void idTokensAndUserInfoFollowTheirOwnMapperSettings() {
        Answer tokens = password("ALICE@example.com", "alice-password", "openid address");
        Map<String, Object> info = Http.send(
                        Http.to(shop, "/userinfo").header("Authorization", "Bearer " + tokens.text("access_token")))
                .json();

        assertThat(tokens.accessClaims()).doesNotContainKey("auth_time");
        assertThat(Http.claims(tokens.text("id_token")))
                .containsEntry("aud", "storefront")
                .containsEntry("group_names", List.of("emea"))
                .doesNotContainKeys("group_paths", "realm_access", "badge");
        assertThat(info)
                .containsEntry("sub", ALICE_ID)
                .containsEntry("badge", "B-7")
                .containsEntry("address", Map.of("street_address", "1 High Street", "locality", "Leeds"));
    }

    @Test
    void aRefreshTokenWorksAgainUntilItsSessionIsIdle() {
        Answer tokens = password("alice", "alice-password", "openid");
        String[] refresh = {
            "grant_type",
            "refresh_token",
            "client_id",
            "storefront",
            "refresh_token",
            tokens.text("refresh_token"),
            "scope",
            tokens.text("scope")
        };

        assertThat(Http.post(shop, "/token", refresh).accessClaims()).containsEntry("sub", ALICE_ID);
        clock.advance(Duration.ofSeconds(1199));
        assertThat(Http.post(shop, "/token", refresh).json()).containsEntry("refresh_expires_in", 1200L);
        clock.advance(Duration.ofSeconds(1));
        Http.post(shop, "/token", refresh).isRefused(400, "invalid_grant", "expired");
    }

    @ParameterizedTest
    @CsvSource({
        "http://localhost:5173/app, 200",
        "http://localhost:5173/app/orders?page=2, 200",
        "http://127.0.0.1:4321/callback, 200",
        "http://localhost:5173/apple, 400",
        "http://localhost:5173/app/../admin, 400",
        "http://localhost:5173/app/%2e%2e/admin, 400",
        "http://localhost:5174/app/, 400"
    })
    void aWildcardStandsForTheRestOfAPath(String address, int status) {
        Answer page = Http.get(
                shop,
                "/realms/shop/protocol/openid-connect/auth",
                "client_id",
                "storefront",
                "response_type",
                "code",
                "redirect_uri",
                address);

        assertThat(page.status()).isEqualTo(status);
    }

    @Test
    void aWildcardIsNeverAnAddressNorPartOfAHostName(@TempDir Path folder) throws IOException {
        TestIssuer issuer = realm(Files.writeString(folder.resolve("realm.json"), """
                {"realm": "r", "clients": [{"clientId": "app", "redirectUris": ["my-app://good*"]}]}"""));
        String request = "/authorize?client_id=app&response_type=code";

        assertThat(Http.get(issuer, request + "&redirect_uri=my-app://good/x").status())
                .isEqualTo(200);
        assertThat(Http.get(issuer, request + "&redirect_uri=my-app://good.other/x")
                        .body())
                .contains("not registered");
        assertThat(Http.get(issuer, request).body()).contains("redirect_uri is missing");
    }

    @Test
    void anExchangeCannotAddAnAudienceThatNoMapperGives(@TempDir Path folder) throws IOException {
        TestIssuer issuer = realm(Files.writeString(folder.resolve("realm.json"), """
                {"realm": "r", "clients": [
                  {"clientId": "gateway", "secret": "s", "attributes": {"standard.token.exchange.enabled": "true"}}],
                 "users": [{"username": "alice", "enabled": true, "clientRoles": {"orders": ["read"], "mail": ["send"]}}]}"""));
        Function<String, Answer> exchangeFor = audience -> Http.post(
                issuer,
                "/token",
                "grant_type",
                "urn:ietf:params:oauth:grant-type:token-exchange",
                "client_id",
                "gateway",
                "client_secret",
                "s",
                "subject_token_type",
                TokenExchangeGrant.ACCESS_TOKEN,
                "subject_token",
                issuer.issue(ALICE),
                "audience",
                audience);

        assertThat(exchangeFor.apply("orders").accessClaims()).containsEntry("aud", "orders");
        exchangeFor.apply("billing").isRefused(400, "invalid_target", "only the audience");
    }

    @Test
    void discoveryPublishesKeycloaksPaths() {
        String base = shop.url() + "/realms/shop";

        assertThat(shop.jwkSetUri()).hasToString(base + "/protocol/openid-connect/certs");
        assertThat(Http.get(shop, "/realms/shop/.well-known/openid-configuration")
                        .json())
                .containsEntry("issuer", base)
                .containsEntry("introspection_endpoint", base + "/protocol/openid-connect/token/introspect");
        assertThat(Http.get(shop, "/realms/other/.well-known/openid-configuration")
                        .status())
                .isEqualTo(404);
    }

    @Test
    void anOlderExportIsUpgradedAndAFileWithItsOwnScopesGetsNoBuiltInOnes() {
        assertThat(Http.claims(realm("older").issue(ALICE)))
                .containsKeys("sub", "acr")
                .containsEntry("exp", clock.seconds() + 200);
        assertThat(Http.claims(realm("own-scopes").issue(ALICE)))
                .containsOnlyKeys("iss", "iat", "exp", "jti", "typ", "sid", "azp", "aud", "scope");
    }

    @Test
    void settingsThatContradictARealmAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> issuer(builder -> builder.realm(file("minimal")).provider("okta")))
                .withMessageContaining("not those of okta");
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> issuer(builder -> builder.realm(file("minimal")).client("web", "secret")))
                .withMessageContaining("Add [web] to it");
    }

    private TestIssuer realm(String name) {
        return realm(file(name));
    }

    private TestIssuer realm(Path file) {
        return issuer(builder -> builder.audience().realm(file));
    }

    private static Path file(String name) {
        return Path.of("src/test/resources/realms", name + ".json");
    }

    private Answer password(String user, String password, String scope) {
        return Http.post(
                shop,
                "/token",
                "grant_type",
                "password",
                "client_id",
                "storefront",
                "username",
                user,
                "password",
                password,
                "scope",
                scope);
    }

    private static List<String> at(Map<String, Object> claims, String... path) {
        Object value = claims;
        for (String name : path) {
            value = ((Map<?, ?>) value).get(name);
        }
        return JsonValues.strings(value);
    }
}
