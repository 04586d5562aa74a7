package dev.gatehouse.examples.posts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.okhttp.BearerAuth;
import dev.gatehouse.okhttp.SignInRequiredException;
import dev.gatehouse.okhttp.TokenEndpoint;
import dev.gatehouse.okhttp.TokenSource;
import dev.gatehouse.testsupport.MovableClock;
import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import okhttp3.FormBody;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.context.annotation.Bean;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import retrofit2.Call;
import retrofit2.Retrofit;
import retrofit2.converter.moshi.MoshiConverterFactory;
import retrofit2.http.Body;
import retrofit2.http.POST;
import tools.jackson.databind.json.JsonMapper;

/** A client, the API and an issuer over real HTTP, on one clock. The kit is off: the API finds its keys by discovery. */
@SpringBootTest(
        webEnvironment = WebEnvironment.RANDOM_PORT,
        properties = {"gatehouse.test.enabled=false", "PARTNER_SECRET=${random.uuid}"})
@DirtiesContext
class RetrofitClientTest {
    private static final MovableClock clock = new MovableClock();
    private static final TestIssuer issuer = TestIssuer.builder()
            .algorithm("ES256") // Its keys are far quicker to make than RSA keys.
            .audience("posts-api")
            .lifetime(Duration.ofMinutes(5))
            .clock(clock)
            .start();

    interface PostsApi {
        @POST("posts")
        Call<Void> create(@Body Map<String, String> post);
    }

    @TestConfiguration
    static class Time {
        @Bean
        Clock clock() {
            return clock;
        }
    }

    @DynamicPropertySource
    static void trustTheIssuer(DynamicPropertyRegistry properties) {
        properties.add("STAFF_ISSUER", issuer::issuerUri);
    }

    @AfterAll
    static void stopTheIssuer() {
        issuer.close();
    }

    @LocalServerPort
    int port;

    private final OkHttpClient http = new OkHttpClient();
    private final AtomicReference<String> vault = new AtomicReference<>();
    private final List<String> saved = new CopyOnWriteArrayList<>();
    private final List<Integer> onTheWire = new CopyOnWriteArrayList<>();

    @Test
    void noCallFailsThroughExpiryRefreshTokenRotationAndKeyRotation() throws IOException {
        String first = signIn();
        PostsApi api = postsApi(userSource(), clock);

        for (int round = 0; round < 6; round++) {
            for (int call = 0; call < 5; call++) {
                assertThat(create(api)).isEqualTo(201);
            }
            if (round == 1 || round == 3) {
                issuer.rotateKey();
                issuer.withdrawOldKeys();
            }
            clock.advance(Duration.ofMinutes(7));
        }

        assertThat(onTheWire).as("no call even needed a retry").hasSize(30).containsOnly(201);
        assertThat(saved).hasSize(6).doesNotHaveDuplicates().doesNotContain(first);
    }

    @Test
    void aClientThatMissesTheExpiryRecoversFromThe401() throws IOException {
        TokenSource machine = TokenEndpoint.of(issuer.tokenUri().toString(), "batch")
                .secret("any")
                .scopes("write:posts")
                .clientCredentials();
        PostsApi api = postsApi(machine, Clock.fixed(clock.instant(), ZoneOffset.UTC));

        assertThat(create(api)).isEqualTo(201);
        clock.advance(Duration.ofMinutes(7));
        assertThat(create(api)).isEqualTo(201);

        assertThat(onTheWire).containsExactly(201, 401, 201);
    }

    @Test
    void aRevokedSessionAsksForANewSignInAndGoesOnAfterIt() throws IOException {
        signIn();
        PostsApi api = postsApi(userSource(), clock);
        assertThat(create(api)).isEqualTo(201);

        postForm(URI.create(issuer.url() + "/revoke"), Map.of("token", vault.get()));
        clock.advance(Duration.ofMinutes(7));
        assertThatThrownBy(() -> create(api)).isInstanceOf(SignInRequiredException.class);

        signIn();
        assertThat(create(api)).isEqualTo(201);
    }

    private TokenSource userSource() {
        return TokenEndpoint.of(issuer.tokenUri().toString(), "mobile-app").refreshToken(vault::get, token -> {
            vault.set(token);
            saved.add(token);
        });
    }

    private PostsApi postsApi(TokenSource source, Clock clientClock) {
        String origin = "http://127.0.0.1:" + port;
        OkHttpClient client = BearerAuth.of(source, origin)
                .clock(clientClock)
                .addTo(http.newBuilder())
                .addNetworkInterceptor(chain -> {
                    Response response = chain.proceed(chain.request());
                    onTheWire.add(response.code());
                    return response;
                })
                .build();
        return new Retrofit.Builder()
                .baseUrl(origin)
                .client(client)
                .addConverterFactory(MoshiConverterFactory.create())
                .build()
                .create(PostsApi.class);
    }

    private static int create(PostsApi api) throws IOException {
        return api.create(Map.of("title", "Hello", "content", "From Retrofit"))
                .execute()
                .code();
    }

    private String signIn() throws IOException {
        String reply = postForm(
                issuer.tokenUri(),
                Map.of("grant_type", "password", "username", "alice", "password", "any", "scope", "write:posts"));
        vault.set(JsonMapper.shared().readTree(reply).required("refresh_token").asString());
        return vault.get();
    }

    private String postForm(URI endpoint, Map<String, String> fields) throws IOException {
        FormBody.Builder form = new FormBody.Builder().add("client_id", "mobile-app");
        fields.forEach(form::add);
        Request request = new Request.Builder()
                .url(endpoint.toString())
                .post(form.build())
                .build();
        try (Response response = http.newCall(request).execute()) {
            assertThat(response.code()).isEqualTo(200);
            return response.body().string();
        }
    }
}
