package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.with;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.provider.Presets;
import dev.gatehouse.core.internal.revocation.Revocation;
import dev.gatehouse.core.internal.token.Json;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.TestIssuer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each preset against a payload in its provider's documented shape, with no help from the test issuer. */
class PresetsTest extends VerifierFixture {
    private static final Signer KEY = Signer.ec("key");
    private static final String TENANT = "11111111-aaaa-4bbb-8ccc-222222222222";
    private static final String OTHER_TENANT = "33333333-aaaa-4bbb-8ccc-444444444444";
    private static final String ENTRA = "https://login.microsoftonline.com/%s/v2.0";

    private Map<String, Object> payload;

    /** Configures the preset for the payload's issuer, with keys on loopback. */
    private void given(String provider, String audience, String json) {
        payload = with(Json.parseObject(json.getBytes(UTF_8)), "iat", NOW, "exp", NOW + 300);
        main.provider = provider;
        main.issuerUri = (String) payload.get("iss");
        main.audiences = List.of(audience);
        main.jwkSetUri = provider().url("/keys");
        provider().keys("/keys", KEY);
    }

    private void assertCaller(Map<String, Object> claims, String name, String... authorities) {
        VerifiedToken token = accepted(KEY.sign(claims));
        assertThat(token.name()).isEqualTo(name);
        assertThat(token.authorities()).containsExactly(authorities);
    }

    private String outcomeWith(Object... changes) {
        return outcome(KEY.sign(with(payload, changes)));
    }

    private void assertRevokedBy(Revocation.Kind kind, String value) {
        verifier().revocations().add(new Revocation(kind, main.issuerUri, value, NOW));
        assertThat(outcomeWith()).isEqualTo("token_revoked");
    }

    @Test
    void keycloak() {
        given("keycloak", "shop.api", """
                {"iss": "https://sso.example.com/realms/shop", "sub": "u-1", "aud": ["shop.api", "account"], "azp": "web", "typ": "Bearer",
                 "scope": "openid", "preferred_username": "alice", "groups": ["/sales"], "realm_access": {"roles": ["staff"]},
                 "resource_access": {"shop.api": {"roles": ["refund"]}, "account": {"roles": ["manage-account"]}}}""");
        assertCaller(payload, "u-1", "SCOPE_openid", "ROLE_staff", "ROLE_refund");
        assertThat(Stream.of("ID", "Refresh", "Offline", "Logout").map(type -> outcomeWith("typ", type)))
                .containsOnly("wrong_token_type");
        assertThat(outcomeWith("typ", "DPoP")).isEqualTo("ok");
        assertThat(outcomeWith("typ", null)).isEqualTo("ok");
        assertThat(outcomeWith("sub", null)).isEqualTo("name_missing");
        assertThat(accepted(KEY.sign(with(
                                payload,
                                "sub",
                                null,
                                "clientId",
                                "batch",
                                "preferred_username",
                                "service-account-batch")))
                        .name())
                .isEqualTo("batch");
    }

    @Test
    void auth0KeepsItsPermissionsBesideConfiguredRoles() {
        given("Auth0", "https://shop.example.com", """
                {"iss": "https://shop.eu.auth0.com/", "sub": "auth0|1", "azp": "web", "scope": "openid", "permissions": ["refund:orders"],
                 "aud": ["https://shop.example.com", "https://shop.eu.auth0.com/userinfo"], "https://example.com/roles": ["support"]}""");
        assertCaller(payload, "auth0|1", "SCOPE_openid", "refund:orders");
        rebuild();
        main.authorities = List.of(
                new IssuerDraft.Mapping("https://example.com/roles", "ROLE_", AuthorityMapping.LetterCase.KEEP));
        assertCaller(payload, "auth0|1", "SCOPE_openid", "refund:orders", "ROLE_support");
    }

    private void givenEntra() {
        given("entra", "api-id", """
                {"iss": "%s", "aud": "api-id", "ver": "2.0", "tid": "%s", "oid": "o-1", "sub": "pairwise", "azp": "web", "uti": "u1",
                 "scp": "Orders.Read Orders.Write", "roles": ["Support"], "preferred_username": "alice@example.com"}""".formatted(ENTRA.formatted(TENANT), TENANT));
    }

    @Test
    void entraV2() {
        givenEntra();
        assertCaller(payload, "o-1", "SCOPE_Orders.Read", "SCOPE_Orders.Write", "ROLE_Support");
        assertThat(outcomeWith("tid", OTHER_TENANT)).isEqualTo("claim_mismatch");
        assertThat(outcomeWith("tid", null)).isEqualTo("claim_mismatch");
        assertRevokedBy(Revocation.Kind.TOKEN, "u1");
    }

    @Test
    void entraV1Machine() {
        given("entra", "api://api-id", """
                {"iss": "https://sts.windows.net/%s/", "aud": "api://api-id", "ver": "1.0", "tid": "%s", "oid": "sp-1", "sub": "sp-1",
                 "appid": "batch", "roles": ["Orders.Export"]}""".formatted(TENANT, TENANT));
        assertCaller(payload, "sp-1", "ROLE_Orders.Export");
    }

    @Test
    void entraTenantsMustAgreeWithTheirKey() {
        givenEntra();
        main.issuerUri = ENTRA.formatted("{tenant}");
        main.jwkSetUri = null;
        main.discoveryUri = provider().url("/common");
        settings.tenantPolicy = (issuer, tenant) -> true;
        Signer limited = Signer.ec("limited");
        provider()
                .json(
                        "/common",
                        Map.of(
                                "issuer",
                                ENTRA.formatted("{tenantid}"),
                                "jwks_uri",
                                provider().url("/keys")));
        provider()
                .json(
                        "/keys",
                        Map.of(
                                "keys",
                                List.of(
                                        KEY.jwk("issuer", ENTRA.formatted("{tenantid}")),
                                        limited.jwk("issuer", ENTRA.formatted(OTHER_TENANT)))));

        assertThat(outcomeWith()).isEqualTo("ok");
        assertThat(outcomeWith("iss", ENTRA.formatted(OTHER_TENANT))).isEqualTo("claim_mismatch");
        assertThat(outcomeWith("iss", ENTRA.formatted("common"), "tid", "common"))
                .isEqualTo("claim_mismatch");
        assertThat(outcome(limited.sign(payload))).isEqualTo("key_unknown");
        assertThat(outcome(limited.sign(with(payload, "iss", ENTRA.formatted(OTHER_TENANT), "tid", OTHER_TENANT))))
                .isEqualTo("ok");
    }

    @Test
    void entraGroupOverageIsLogged() {
        givenEntra();
        try (LogLines log = new LogLines("dev.gatehouse.issuers")) {
            assertThat(outcomeWith("_claim_names", Map.of("other", "src1"))).isEqualTo("ok");
            assertThat(log.lines).isEmpty();
            assertThat(outcomeWith("_claim_names", Map.of("groups", "src1"))).isEqualTo("ok");
            assertThat(outcomeWith("hasgroups", true)).isEqualTo("ok");
            assertThat(log.lines)
                    .hasSize(2)
                    .allMatch(line -> line.contains("\"o-1\"") && line.contains("group overage"));
        }
    }

    @Test
    void entraB2cThroughItsPolicysAddress() {
        given("entra-b2c", "api-id", """
                {"iss": "https://shop.b2clogin.com/%s/v2.0/", "aud": "api-id", "azp": "web", "sub": "o-1", "oid": "o-1",
                 "tfp": "B2C_1_signin", "ver": "1.0", "nonce": "n", "scp": "orders.read", "emails": ["alice@example.com"]}""".formatted(TENANT));
        String document = "/shop.onmicrosoft.com/B2C_1_signin/v2.0" + FakeProvider.OPENID;
        provider()
                .json(
                        document,
                        Map.of("issuer", main.issuerUri, "jwks_uri", provider().url("/keys?p=B2C_1_signin")));
        main.jwkSetUri = null;
        main.discoveryUri = provider().url(document);
        assertCaller(payload, "o-1", "SCOPE_orders.read");
    }

    @Test
    void googleInBothSpellings() {
        given("google", "1.apps.googleusercontent.com", """
                {"aud": "1.apps.googleusercontent.com", "azp": "2.apps.googleusercontent.com", "sub": "1047", "email": "alice@example.com"}""");
        assertCaller(with(payload, "iss", "https://accounts.google.com"), "1047");
        assertCaller(with(payload, "iss", "accounts.google.com"), "1047");
        assertThat(outcomeWith("iss", "http://accounts.google.com")).isEqualTo("issuer_unknown");
    }

    @Test
    void okta() {
        given("okta", "api://default", """
                {"ver": 1, "jti": "AT.1", "iss": "https://shop.okta.com/oauth2/default", "aud": "api://default", "cid": "0oa1",
                 "uid": "00u1", "sub": "alice@example.com", "scp": ["orders.read"], "groups": ["Support Team"]}""");
        assertCaller(payload, "00u1", "SCOPE_orders.read", "ROLE_Support Team");
        assertCaller(with(payload, "uid", null, "sub", "0oa1", "groups", null), "0oa1", "SCOPE_orders.read");
        assertThat(outcome(KEY.sign(payload, "typ", "application/okta-internal-at+jwt")))
                .isEqualTo("ok");

        rebuild();
        main.audiences = List.of();
        main.ignoreAudience = true;
        introspects();
        assertThat(outcomeWith("aud", null)).isEqualTo("ok");
        provider().json("/introspect", with(payload, "active", true));
        assertThat(outcome("access")).isEqualTo("ok");
        provider().json("/introspect", with(payload, "active", true, "token_type", "Bearer", "aud", null));
        assertThat(outcome("refresh")).isEqualTo("wrong_token_type");
    }

    @Test
    void cognito() {
        given("cognito", "app-client", """
                {"iss": "https://cognito-idp.eu-west-1.amazonaws.com/eu-west-1_A", "sub": "u-1", "token_use": "access", "jti": "j",
                 "client_id": "app-client", "username": "alice", "scope": "https://shop.example.com/read", "cognito:groups": ["support"]}""");
        assertCaller(payload, "u-1", "SCOPE_https://shop.example.com/read", "ROLE_support");
        assertThat(outcomeWith("iss", "https://issuer-cognito-idp.eu-west-1.amazonaws.com/eu-west-1_A"))
                .isEqualTo("ok");
        assertThat(outcomeWith("client_id", "another")).isEqualTo("audience_mismatch");
        assertThat(outcomeWith("token_use", "id", "client_id", null, "aud", "app-client"))
                .isEqualTo("wrong_token_type");
        assertThat(outcomeWith("token_use", null)).isEqualTo("wrong_token_type");
        assertThat(outcomeWith("aud", "https://other.example.com")).isEqualTo("ok");

        rebuild();
        main.audiences = List.of("app-client", "https://shop.example.com");
        assertThat(outcomeWith("aud", "https://other.example.com")).isEqualTo("audience_mismatch");
        assertThat(outcomeWith("aud", "https://shop.example.com", "client_id", "another"))
                .isEqualTo("ok");
        assertThat(outcomeWith()).isEqualTo("ok");
        assertThat(accepted(KEY.sign(with(payload, "scope", null, "cognito:groups", "printer admin")))
                        .authorities())
                .containsExactly("ROLE_printer admin");
    }

    @Test
    void firebaseKnowsItsIssuerFromTheProject() {
        given("firebase", "shop", """
                {"aud": "shop", "sub": "Xk3", "user_id": "Xk3", "admin": true, "firebase": {"sign_in_provider": "password"}}""");
        assertCaller(with(payload, "iss", "https://securetoken.google.com/shop"), "Xk3");
        assertThat(outcomeWith("iss", "https://securetoken.google.com/another")).isEqualTo("issuer_unknown");
        assertThat(outcomeWith("iss", "https://session.firebase.google.com/shop"))
                .isEqualTo("issuer_unknown");
    }

    @Test
    void supabaseTakesNothingFromWhatUsersCanEdit() {
        given("supabase", "authenticated", """
                {"iss": "https://abc.supabase.co/auth/v1", "aud": "authenticated", "sub": "u-1", "role": "authenticated", "email": "",
                 "amr": [{"method": "password"}], "session_id": "s1", "app_metadata": {"roles": ["support"]}, "user_metadata": {"roles": ["admin"]}}""");
        assertCaller(payload, "u-1", "ROLE_support");
        assertThat(outcomeWith("iss", "supabase", "sub", null, "aud", null, "role", "service_role"))
                .isEqualTo("issuer_unknown");
        assertRevokedBy(Revocation.Kind.SESSION, "s1");
    }

    @Test
    void zitadelCountsTheRolesOfTheAudiencesProject() {
        given("zitadel", "3018", """
                {"iss": "https://shop.zitadel.cloud", "sub": "77", "aud": ["9", "3018"], "client_id": "9", "jti": "5",
                 "urn:zitadel:iam:org:project:3018:roles": {"first line": {"1": "shop.example.com"}},
                 "urn:zitadel:iam:org:project:roles": {"admin": {"2": "other.example.com"}}}""");
        introspects();
        assertCaller(payload, "77", "ROLE_first line");
        assertCaller(
                with(payload, "urn:zitadel:iam:org:project:3018:roles", List.of(Map.of("wrapped", Map.of()))),
                "77",
                "ROLE_wrapped");
        assertThat(outcomeWith("jti", null, "auth_time", NOW, "sid", "s")).isEqualTo("wrong_token_type");
        provider().json("/introspect", with(payload, "active", true, "jti", null));
        assertThat(outcome("opaque")).isEqualTo("ok");
    }

    @ParameterizedTest
    @CsvSource({
        "google, , jwk-set-uri https://www.googleapis.com/oauth2/v3/certs",
        "google, accounts.google.com, jwk-set-uri https://www.googleapis.com/oauth2/v3/certs",
        "auth0, https://shop.auth0.com/, jwk-set-uri https://shop.auth0.com/.well-known/jwks.json",
        "supabase, https://abc.supabase.co/auth/v1, jwk-set-uri https://abc.supabase.co/auth/v1/.well-known/jwks.json",
        "cognito, https://cognito-idp.r.amazonaws.com/p, jwk-set-uri https://cognito-idp.r.amazonaws.com/p/.well-known/jwks.json",
        "cognito, https://issuer-cognito-idp.r.amazonaws.com/p, discovery https://issuer-cognito-idp.r.amazonaws.com/p",
        "entra-b2c, https://shop.b2clogin.com/tfp/id/policy/v2.0/, discovery https://shop.b2clogin.com/tfp/id/policy/v2.0/",
        "firebase, , discovery https://securetoken.google.com/api",
        "entra, https://sts.windows.net/" + TENANT + "/, discovery https://login.microsoftonline.com/" + TENANT
                + FakeProvider.OPENID
    })
    void aPresetKnowsWhereItsKeysAre(String provider, String issuerUri, String source) {
        main.provider = provider;
        main.issuerUri = issuerUri;
        assertThat(verifier().issuers().all().get(0).describeKeySource()).isEqualTo(source);
    }

    static List<String> presets() {
        return Presets.ids();
    }

    @ParameterizedTest
    @MethodSource("presets")
    void everyPresetAcceptsTheTestIssuersShapeOfItAndNoFlaw(String provider) {
        try (TestIssuer issuer = TestIssuer.builder()
                .provider(provider)
                .algorithm("ES256")
                .audience("api")
                .clock(clock)
                .start()) {
            main.provider = provider;
            main.issuerUri = issuer.issuerUri();
            assertThat(accepted(issuer.issue(Caller.user("alice"))).name()).isEqualTo("alice");
            assertThat(Arrays.stream(Flaw.values())
                            .map(flaw ->
                                    outcome(issuer.issue(Caller.user("alice").flaw(flaw)))))
                    .doesNotContain("ok");
        }
    }
}
