package dev.gatehouse.okhttp;

import static dev.gatehouse.okhttp.Server.redirect;
import static dev.gatehouse.okhttp.Server.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.time.Duration;
import okhttp3.Credentials;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TokenEndpointTest extends ClientFixture {
    private final Server issuer = other;
    private final TokenEndpoint endpoint =
            TokenEndpoint.of(issuer.origin() + "/token", "batch:eu").httpClient(plain);

    @BeforeEach
    void issueTokens() {
        issuer.answer(request -> reply(200, "{\"access_token\": \"t1\", \"token_type\": \"bearer\"}"));
    }

    private Token fetch(int status, String body) throws IOException {
        issuer.answer(request -> reply(status, body));
        return endpoint.clientCredentials().fetch(false);
    }

    @Test
    void theSecretGoesFormEncodedInABasicHeader() throws IOException {
        TokenSource source = endpoint.secret("p+ä ß&")
                .scopes("read:posts", "write:posts")
                .parameter("audience", "a&b=c")
                .clientCredentials();

        get(client(auth(source)));

        assertThat(issuer.authorizations()).containsExactly(Credentials.basic("batch%3Aeu", "p%2B%C3%A4+%C3%9F%26"));
        assertThat(issuer.bodies())
                .containsExactly("grant_type=client_credentials&scope=read%3Aposts+write%3Aposts&audience=a%26b%3Dc");
        assertThat(api.authorizations()).containsExactly("Bearer t1");
    }

    @Test
    void theSecretCanGoInTheFormInstead() throws IOException {
        endpoint.parameter("client_secret", "s").clientCredentials().fetch(false);

        assertThat(issuer.authorizations()).containsExactly("none");
        assertThat(issuer.bodies())
                .containsExactly("grant_type=client_credentials&client_secret=s&client_id=batch%3Aeu");
    }

    @Test
    void contradictoryOrEmptySettingsFailAtOnce() {
        assertThatIllegalArgumentException()
                .isThrownBy(endpoint.secret("s").parameter("client_secret", "s")::clientCredentials)
                .withMessageContaining("Give the secret once");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> endpoint.parameter("grant_type", "password"))
                .withMessageContaining("grant_type");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> endpoint.secret(null))
                .withMessage("The secret is missing or empty.");
    }

    @ParameterizedTest
    @CsvSource({"300, PT5M", "\"300\", PT5M", "300.5, PT5M", "3e2, PT5M", "null,", "0,", "-1,", "\"soon\",", "[1],"})
    void expiresInIsReadAsIssuersWriteIt(String json, Duration lifetime) throws IOException {
        Token token =
                fetch(200, "\uFEFF{\"extra\": {\"a\": []}, \"access_token\": \"t\", \"expires_in\": " + json + "}");

        assertThat(token.lifetime()).isEqualTo(lifetime);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            401 | {"error": "invalid_client", "error_description": "hunter2"} | answered 401 invalid_client.
            400 | {"error": "invalid_grant"}                                  | answered 400 invalid_grant.
            400 | {"error": "hunter2 is bad"}                                 | answered 400.
            200 | {"error": "invalid_scope"}                                  | answered 200 invalid_scope.
            500 | {"access_token": "hunter2"}                                 | answered 500.
            502 | <html>hunter2</html>                                        | answered 502.
            200 | <html>hunter2</html>                                        | usable access_token
            200 | ''                                                          | usable access_token
            200 | ["hunter2"]                                                 | usable access_token
            200 | {"access_token": "hunter2"                                  | usable access_token
            200 | {"access_token": "hunter2\\r\\nX: y"}                       | usable access_token
            200 | {"access_token": "hunter2", "token_type": "DPoP"}           | token_type is not Bearer
            """)
    void aBadReplyNamesTheCauseAndRepeatsNothing(int status, String body, String message) {
        assertThatIOException()
                .isThrownBy(() -> fetch(status, body))
                .isExactlyInstanceOf(IOException.class)
                .withMessageContaining(message)
                .withMessageNotContaining("hunter2")
                .withNoCause();
    }

    @Test
    void sizeAndNestingOfAReplyAreBounded() throws IOException {
        String json = "{\"access_token\": \"t\"}";
        String largest = json + " ".repeat(TokenReply.MAX_BYTES - json.length());
        String deep = "{\"access_token\": \"t\", \"a\": " + "[".repeat(255) + "]".repeat(255) + "}";

        assertThat(fetch(200, largest).authorization()).isEqualTo("Bearer t");
        assertThatIOException().isThrownBy(() -> fetch(200, largest + " ")).withMessageContaining("262144 bytes");
        assertThatIOException().isThrownBy(() -> fetch(200, deep)).withMessageContaining("not with JSON");
    }

    @Test
    void credentialsDoNotFollowARedirect() {
        issuer.answer(request -> redirect(307, api.origin()));

        assertThatIOException()
                .isThrownBy(() -> endpoint.secret("s").clientCredentials().fetch(false))
                .withMessageEndingWith("answered 307, and redirects are not followed.");
        assertThat(api.requests).isEmpty();
    }

    @Test
    void theAppsInterceptorsAndListenersNeverSeeTheExchange() throws IOException {
        Interceptor logger = chain -> {
            throw new AssertionError("A logger saw " + chain.request().url());
        };
        OkHttpClient logging = plain.newBuilder()
                .addInterceptor(logger)
                .addNetworkInterceptor(logger)
                .eventListenerFactory(call -> {
                    throw new AssertionError("A listener saw " + call.request().url());
                })
                .build();

        Token token = endpoint.httpClient(logging).clientCredentials().fetch(false);

        assertThat(token.authorization()).isEqualTo("Bearer t1");
    }

    @Test
    void toStringShowsNoSecret() {
        TokenEndpoint secretive = TokenEndpoint.of("https://login.example.com/token?key=hunter2", "batch")
                .secret("hunter2")
                .parameter("client_assertion", "hunter2");

        assertThat(secretive).hasToString("TokenEndpoint[https://login.example.com/, client batch]");
        assertThat(Token.of("hunter2")).hasToString("Token[value=***, lifetime=unknown]");
    }
}
