package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.util.JSONObjectUtils;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProviderTest extends IssuerFixture {
    private static final Caller ALICE =
            Caller.user("alice").clientId("spa").scopes("a", "b").roles("author");
    private static final Caller BATCH = Caller.client("batch").scopes("a");
    private static final String TENANT = "5d2f8a14-6b7c-4e39-a0d1-93c4e7b25f68";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            keycloak  | JWT | roles     | 'aud':'posts-api','azp':'spa','typ':'Bearer','scope':'a b','realm_access':{'roles':['author']}
            auth0     | JWT | jti       | 'aud':'posts-api','azp':'spa','scope':'a b','https://example.com/roles':['author']
            entra     | JWT | scope     | 'aud':'posts-api','azp':'spa','oid':'alice','ver':'2.0','scp':'a b','roles':['author']
            entra-b2c | JWT | scope     | 'aud':'posts-api','azp':'spa','oid':'alice','scp':'a b','tfp':'B2C_1_signin'
            google    | JWT | scope roles | 'aud':'posts-api','azp':'spa'
            okta      |     | scope     | 'aud':'posts-api','cid':'spa','uid':'alice','scp':['a','b'],'groups':['author']
            cognito   |     | aud       | 'client_id':'posts-api','token_use':'access','username':'alice','scope':'a b','cognito:groups':['author']
            firebase  | JWT | scope azp | 'aud':'posts-api','user_id':'alice','roles':['author']
            supabase  | JWT | roles     | 'aud':'posts-api','role':'authenticated','app_metadata':{'provider':'email','roles':['author']}
            zitadel   | JWT | roles     | 'aud':['posts-api'],'urn:zitadel:iam:org:project:posts-api:roles':{'author':{'100000000000000001':'example.com'}}
            """)
    void userTokens(String provider, String type, String absent, String expected) throws Exception {
        String token = issuer(builder -> builder.provider(provider)).issue(ALICE);

        assertThat(JWSObject.parse(token).getHeader().toJSONObject().get("typ")).isEqualTo(type);
        assertThat(Http.claims(token))
                .containsEntry("sub", "alice")
                .containsAllEntriesOf(members(expected))
                .doesNotContainKeys(absent.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            keycloak | roles    | 'sub':'batch','client_id':'batch','preferred_username':'service-account-batch'
            auth0    | jti      | 'sub':'batch@clients','azp':'batch','gty':'client-credentials'
            entra    | scp      | 'sub':'batch','oid':'batch','azp':'batch','idtyp':'app'
            okta     | uid      | 'sub':'batch','cid':'batch'
            cognito  | username | 'sub':'batch','client_id':'posts-api'
            """)
    void machineTokens(String provider, String absent, String expected) throws Exception {
        String token = issuer(builder -> builder.provider(provider)).issue(BATCH);

        assertThat(Http.claims(token)).containsAllEntriesOf(members(expected)).doesNotContainKey(absent);
    }

    @Test
    void entraFollowsItsIssuerUri() {
        TestIssuer v1 =
                issuer(builder -> builder.provider("entra").issuerUri("https://sts.windows.net/" + TENANT + "/"));
        TestIssuer common = issuer(
                builder -> builder.provider("entra").issuerUri("https://login.microsoftonline.com/{tenant}/v2.0"));

        assertThat(Http.claims(v1.issue(ALICE)))
                .containsAllEntriesOf(Map.of("ver", "1.0", "appid", "spa", "tid", TENANT))
                .doesNotContainKey("azp");
        assertThat(Http.claims(common.issue(ALICE.tenant(TENANT)))).containsEntry("tid", TENANT);
        assertThat(Http.get(common, "/.well-known/openid-configuration").text("issuer"))
                .endsWith("/{tenantid}/v2.0");
    }

    @Test
    void aConfiguredRolesClaimCountsOnlyWhereTheProviderHasNoPlace() {
        TestIssuer plain = issuer(builder -> builder.rolesClaim("access", "*", "roles"));
        TestIssuer auth0 = issuer(builder -> builder.provider("auth0").rolesClaim("https://shop.example/roles"));
        TestIssuer okta = issuer(builder -> builder.provider("okta").rolesClaim("wrong"));

        assertThat(Http.claims(plain.issue(ALICE.claim("access", Map.of("kept", true)))))
                .containsEntry("access", Map.of("kept", true, "posts-api", Map.of("roles", List.of("author"))));
        assertThat(Http.claims(auth0.issue(ALICE))).containsEntry("https://shop.example/roles", List.of("author"));
        assertThat(Http.claims(okta.issue(ALICE))).containsKey("groups").doesNotContainKey("wrong");
    }

    @ParameterizedTest
    @CsvSource({"keycloak, typ, ID", "cognito, token_use, id"})
    void idTokensAreMarkedAsTheProviderMarksThem(String provider, String claim, String value) {
        TestIssuer issuer = issuer(builder -> builder.provider(provider));
        String idToken = Http.post(
                        issuer,
                        "/token",
                        "grant_type",
                        "password",
                        "client_id",
                        "spa",
                        "username",
                        "alice",
                        "password",
                        "x",
                        "scope",
                        "openid")
                .text("id_token");

        assertThat(Http.claims(idToken)).containsEntry(claim, value).containsEntry("aud", "spa");
    }

    private static Map<String, Object> members(String text) throws Exception {
        return JSONObjectUtils.parse("{" + text.replace('\'', '"') + "}");
    }
}
