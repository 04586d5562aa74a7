package dev.gatehouse.okhttp;

import static dev.gatehouse.okhttp.Server.reply;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The samples of docs/client.md. */
class ClientSamplesTest extends ClientFixture {
    private final String tokenUrl = other.origin() + "/token";
    private final String apiOrigin = api.origin();

    @BeforeEach
    void issueTokens() {
        other.answer(request -> reply(200, "{\"access_token\": \"t1\", \"refresh_token\": \"r1\"}"));
    }

    @Test
    void aService() throws IOException {
        String secret = "s3cret";

        TokenSource source = TokenEndpoint.of(tokenUrl, "batch")
                .secret(secret)
                .scopes("write:posts")
                .parameter("audience", "posts-api")
                .clientCredentials();
        BearerAuth auth = BearerAuth.of(source, apiOrigin);
        OkHttpClient client = auth.addTo(new OkHttpClient.Builder()).build();

        get(client);
        assertThat(api.authorizations()).containsExactly("Bearer t1");
    }

    @Test
    void aSignedInUser() {
        AtomicReference<String> vault = new AtomicReference<>();
        String refreshTokenFromSignIn = "r0";

        TokenSource source = TokenEndpoint.of(tokenUrl, "mobile-app").refreshToken(vault::get, vault::set);
        BearerAuth auth = BearerAuth.of(source, apiOrigin);
        OkHttpClient client = auth.addTo(new OkHttpClient.Builder()).build();

        // After a sign-in
        vault.set(refreshTokenFromSignIn);
        auth.forgetToken();
        assertThat(screen(client, api.request("/").build())).isEqualTo("status 200");

        // After a sign-out
        vault.set(null);
        auth.forgetToken();
        assertThat(screen(client, api.request("/").build())).isEqualTo("Please sign in.");
    }

    private static String screen(OkHttpClient client, Request request) {
        try (Response response = client.newCall(request).execute()) {
            return response.body().string();
        } catch (SignInRequiredException e) {
            return "Please sign in.";
        } catch (IOException e) {
            return "No connection. Try again.";
        }
    }

    @Test
    void anSdk() throws IOException {
        Sdk sdk = new Sdk(true);
        api.refuse("cached");

        TokenSource source = forceRefresh -> {
            if (!sdk.isSignedIn()) {
                throw new SignInRequiredException("Nobody is signed in.");
            }
            return Token.of(sdk.idToken(forceRefresh));
        };

        assertThat(get(client(auth(source)))).isEqualTo(200);
        assertThat(api.authorizations()).containsExactly("Bearer cached", "Bearer fresh");
    }

    private record Sdk(boolean isSignedIn) {
        String idToken(boolean forceRefresh) {
            return forceRefresh ? "fresh" : "cached";
        }
    }
}
