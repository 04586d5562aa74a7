package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.Base64URL;
import dev.gatehouse.issuer.Http.Answer;
import java.util.List;
import org.junit.jupiter.api.Test;

class MicrosoftScopesTest extends IssuerFixture {
    private final TestIssuer issuer = issuer(builder -> builder.provider("entra")
            .audience()
            .client(
                    "spa",
                    client -> client.scopes("read", "api://posts/write", "api://files/list")
                            .audience("api://posts", "api://files"))
            .client("batch", client -> client.secret("secret").roles("exporter")));

    @Test
    void aScopeNamesItsAudience() {
        Answer tokens = signIn("openid profile api://posts/read");

        assertThat(tokens.accessClaims()).containsEntry("aud", "api://posts").containsEntry("scp", "read");
        assertThat(tokens.text("scope")).isEqualTo("openid profile api://posts/read");
        assertThat(new Base64URL(tokens.text("client_info")).decodeToString()).contains("\"uid\":\"alice\"");
    }

    @Test
    void defaultStandsForWhatIsConfiguredForThatApi() {
        assertThat(signIn("api://posts/.default").accessClaims()).containsEntry("scp", "read write");
        assertThat(Http.post(
                                issuer,
                                "/token",
                                "grant_type",
                                "client_credentials",
                                "client_id",
                                "batch",
                                "client_secret",
                                "secret",
                                "scope",
                                "1234-abcd/.default")
                        .accessClaims())
                .containsEntry("aud", "1234-abcd")
                .containsEntry("roles", List.of("exporter"))
                .doesNotContainKey("scp");
    }

    @Test
    void aRefreshTokenIsGoodForAnotherApiWithinTheClientsLimits() {
        String token = signIn("api://posts/read").text("refresh_token");

        Http.refresh(issuer, token, "scope", "api://files/delete").isRefused(400, "invalid_scope", "may not ask");

        assertThat(Http.refresh(issuer, token, "scope", "api://files/list").accessClaims())
                .containsEntry("aud", "api://files")
                .containsEntry("scp", "list");
    }

    @Test
    void anAudienceThatIsNamedElsewhereStays() {
        String[] machine = {
            "grant_type",
            "client_credentials",
            "client_id",
            "batch",
            "client_secret",
            "secret",
            "scope",
            "api://posts/.default",
            "audience",
            ""
        };

        assertThat(Http.post(issuer(builder -> builder.provider("entra").audience("guid-1")), "/token", machine)
                        .accessClaims())
                .containsEntry("aud", "guid-1");
        machine[machine.length - 1] = "guid-2";
        assertThat(Http.post(issuer, "/token", machine).accessClaims()).containsEntry("aud", "guid-2");
    }

    @Test
    void oneTokenIsForOneApi() {
        signIn("api://posts/read api://files/list").isRefused(400, "invalid_scope", "more than one API");
    }

    @Test
    void otherProvidersTakeSuchAScopeAsItIs() {
        assertThat(Http.post(
                                issuer(),
                                "/token",
                                "grant_type",
                                "client_credentials",
                                "client_id",
                                "batch",
                                "scope",
                                "api://posts/read")
                        .accessClaims())
                .containsEntry("aud", "posts-api")
                .containsEntry("scope", "api://posts/read");
    }

    private Answer signIn(String scope) {
        return Http.post(
                issuer,
                "/token",
                "grant_type",
                "password",
                "client_id",
                "spa",
                "username",
                "alice",
                "password",
                "any",
                "scope",
                scope);
    }
}
