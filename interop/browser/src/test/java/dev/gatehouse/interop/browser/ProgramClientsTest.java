package dev.gatehouse.interop.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.util.JSONObjectUtils;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.http.MediaType;
import org.springframework.security.oauth2.client.endpoint.NimbusJwtClientAuthenticationParametersConverter;
import org.springframework.security.oauth2.client.endpoint.OAuth2ClientCredentialsGrantRequest;
import org.springframework.security.oauth2.client.endpoint.RestClientClientCredentialsTokenResponseClient;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.core.OAuth2AuthorizationException;
import org.springframework.web.client.RestClient;

/** Clients that need no browser, against the packaged jar. */
@Timeout(180)
class ProgramClientsTest {
    @TempDir
    Path folder;

    private Jar issuer;

    @AfterEach
    void stop() throws InterruptedException {
        issuer.stop();
    }

    @Test
    void msalNodeGetsAndRenewsTokensOverTls() throws Exception {
        issuer = Jar.issuer("--provider=entra", "--tls");
        ProcessBuilder command = new ProcessBuilder("node", "msal.mjs", issuer.url())
                .directory(SdkApp.FOLDER.toFile())
                .redirectErrorStream(true);
        command.environment()
                .put(
                        "NODE_EXTRA_CA_CERTS",
                        Jar.HOME.resolve(".gatehouse/localhost.pem").toString());

        Process node = command.start();
        String output = new String(node.getInputStream().readAllBytes(), UTF_8);

        assertThat(node.waitFor()).as(output).isZero();
        Map<String, Object> tokens = JSONObjectUtils.parse(output.substring(output.indexOf('{')));
        assertThat(tokens)
                .containsEntry("username", "alice")
                .containsEntry("cached", tokens.get("user"))
                .doesNotContainEntry("renewed", tokens.get("user"));
        for (String name : List.of("user", "renewed")) {
            assertThat(claims(tokens.get(name)))
                    .containsEntry("aud", "api://posts")
                    .containsEntry("scp", "read")
                    .containsEntry("sub", "alice");
        }
        assertThat(claims(tokens.get("otherApi")))
                .containsEntry("aud", "api://files")
                .containsEntry("scp", "list");
        for (String name : List.of("bySecret", "byCertificate")) {
            assertThat(claims(tokens.get(name)))
                    .containsEntry("aud", "api://posts")
                    .containsEntry("idtyp", "app")
                    .doesNotContainKey("scp");
        }
    }

    @Test
    void springsClientAuthenticatesWithAPrivateKeyJwt() throws Exception {
        RSAKey key = new RSAKeyGenerator(2048).keyID("current").generate();
        Files.writeString(folder.resolve("keys.json"), new JWKSet(key.toPublicJWK()).toString());
        Path config = Files.writeString(folder.resolve("issuer.yaml"), "clients: {batch: {assertion-key: keys.json}}");
        issuer = Jar.issuer("--config=" + config);
        ClientRegistration registration = ClientRegistrations.fromIssuerLocation(issuer.url())
                .clientId("batch")
                .clientAuthenticationMethod(ClientAuthenticationMethod.PRIVATE_KEY_JWT)
                .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
                .build();
        RSAKey stranger = new RSAKeyGenerator(2048).keyID("current").generate();

        assertThat(claims(springToken(registration, key))).containsEntry("sub", "batch");
        assertThatThrownBy(() -> springToken(registration, stranger))
                .isInstanceOf(OAuth2AuthorizationException.class)
                .hasMessageContaining("401");
    }

    /** The jar holds only a part of Bouncy Castle, which must be enough. */
    @Test
    void theJarChecksTheArgon2PasswordOfAnExport() throws Exception {
        Files.copy(
                Path.of("../../gatehouse-issuer/src/test/resources/hashed-users.json"),
                folder.resolve("hashed-users-0.json"));
        Path realm = Files.writeString(folder.resolve("hashed-realm.json"), """
                {"realm": "hashed",
                 "clients": [{"clientId": "cli", "publicClient": true, "directAccessGrantsEnabled": true}]}""");
        issuer = Jar.issuer("--realm=" + realm);

        String reply = RestClient.create()
                .post()
                .uri(issuer.url() + "/realms/hashed/protocol/openid-connect/token")
                .contentType(MediaType.APPLICATION_FORM_URLENCODED)
                .body("grant_type=password&client_id=cli&username=alice&password=alice-password")
                .retrieve()
                .body(String.class);

        assertThat(claims(JSONObjectUtils.parse(reply).get("access_token")))
                .containsEntry("preferred_username", "alice");
    }

    private static String springToken(ClientRegistration registration, RSAKey key) {
        var client = new RestClientClientCredentialsTokenResponseClient();
        client.addParametersConverter(new NimbusJwtClientAuthenticationParametersConverter<>(unused -> key));
        return client.getTokenResponse(new OAuth2ClientCredentialsGrantRequest(registration))
                .getAccessToken()
                .getTokenValue();
    }

    private static Map<String, Object> claims(Object token) throws ParseException {
        return JWSObject.parse((String) token).getPayload().toJSONObject();
    }
}
