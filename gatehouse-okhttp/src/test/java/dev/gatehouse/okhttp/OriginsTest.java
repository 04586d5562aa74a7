package dev.gatehouse.okhttp;

import static dev.gatehouse.okhttp.Server.redirect;
import static dev.gatehouse.okhttp.Server.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import okhttp3.Cache;
import okhttp3.OkHttpClient;
import okhttp3.Response;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OriginsTest extends ClientFixture {
    @Test
    void theFirstRequestAlreadyHasTheTokenAndLaterOnesReuseIt() throws IOException {
        OkHttpClient client = client();
        get(client);
        get(client);

        assertThat(api.authorizations()).containsExactly("Bearer t1", "Bearer t1");
    }

    @Test
    void anotherPortOrHostNameIsAnotherOriginAndCausesNoFetch() throws IOException {
        other.answer(request -> status(401));

        assertThat(send(client(), other.request("/"))).isEqualTo(401);
        get(client(BearerAuth.of(this::nextToken, api.origin().replace("127.0.0.1", "localhost"))));
        get(client(BearerAuth.of(this::nextToken, api.origin().replace("http:", "https:"))));

        assertThat(other.authorizations()).containsExactly("none");
        assertThat(api.authorizations()).containsExactly("none", "none");
        assertThat(fetches).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {301, 302, 303, 307, 308})
    void aRedirectToAStrangerCarriesNoTokenAndItsRefusalCausesNoRefresh(int code) throws IOException {
        api.answer(request -> redirect(code, other.origin()));
        other.answer(request -> status(401));

        assertThat(get(client())).isEqualTo(401);
        assertThat(other.authorizations()).containsExactly("none");
        assertThat(fetches).hasSize(1);
    }

    @Test
    void aRedirectBetweenListedOriginsKeepsTheToken() throws IOException {
        api.answer(request -> redirect(302, other.origin()));

        get(client(BearerAuth.of(this::nextToken, api.origin(), other.origin())));

        assertThat(other.authorizations()).containsExactly("Bearer t1");
    }

    @Test
    void aStrangerCannotAimTheTokenAtTheApi() throws IOException {
        api.answer(request -> request.getTarget().equals("/") ? redirect(302, other.origin()) : status(401));
        other.answer(request -> redirect(302, api.origin() + "/admin"));

        assertThat(get(client())).isEqualTo(401);
        assertThat(send(client(), other.request("/"))).isEqualTo(401);
        assertThat(api.authorizations()).containsExactly("Bearer t1", "none", "none");
    }

    @Test
    void aStrangersRedirectCannotAimTheTokenFromTheCacheEither(@TempDir Path folder) throws IOException {
        api.answer(request -> request.getTarget().equals("/") ? redirect(302, other.origin()) : status(401));
        other.answer(request -> redirect(301, api.origin() + "/admin")
                .newBuilder()
                .addHeader("Cache-Control", "max-age=600")
                .build());

        try (Cache cache = new Cache(folder.toFile(), 100_000)) {
            OkHttpClient client = client().newBuilder().cache(cache).build();
            get(client);
            get(client);
        }

        assertThat(other.requests).hasSize(1);
        assertThat(api.authorizations()).containsExactly("Bearer t1", "none", "Bearer t1", "none");
    }

    @Test
    void aCacheDoesNotCostARedirectBetweenListedOriginsItsToken(@TempDir Path folder) throws IOException {
        api.answer(request -> redirect(301, other.origin())
                .newBuilder()
                .addHeader("Cache-Control", "max-age=600")
                .build());

        try (Cache cache = new Cache(folder.toFile(), 100_000)) {
            BearerAuth auth = BearerAuth.of(this::nextToken, api.origin(), other.origin());
            OkHttpClient client = client(auth).newBuilder().cache(cache).build();
            get(client);
            get(client);
        }

        assertThat(other.authorizations()).containsExactly("Bearer t1", "Bearer t1");
    }

    @Test
    void aRedirectedRequestThatOkHttpRepeatsKeepsTheToken() throws IOException {
        api.answer(request -> redirect(302, other.origin()));
        other.answer(request -> status(other.requests.size() == 1 ? 408 : 200));

        assertThat(get(client(BearerAuth.of(this::nextToken, api.origin(), other.origin()))))
                .isEqualTo(200);
        assertThat(other.authorizations()).containsExactly("Bearer t1", "Bearer t1");
    }

    @Test
    void aLaterInterceptorThatChangesTheHostTakesNoTokenThere() throws IOException {
        get(client().newBuilder()
                .addInterceptor(chain -> chain.proceed(
                        chain.request().newBuilder().url(other.origin()).build()))
                .build());

        assertThat(other.authorizations()).containsExactly("none");
    }

    @Test
    void theAppsAuthenticatorKeepsItsOwnHeader() throws IOException {
        api.refuse("t1");
        OkHttpClient client = client().newBuilder()
                .authenticator((route, response) -> response.request()
                        .newBuilder()
                        .header("Authorization", "Basic abc")
                        .build())
                .build();

        assertThat(get(client)).isEqualTo(200);
        assertThat(api.authorizations()).containsExactly("Bearer t1", "Basic abc");
    }

    @Test
    void aRequestMadeFromAnEarlierResponseKeepsItsOwnHeader() throws IOException {
        OkHttpClient client = client();
        try (Response earlier = client.newCall(api.request("/").build()).execute()) {
            send(client, earlier.request().newBuilder().header("Authorization", "Basic abc"));
        }

        assertThat(api.authorizations()).containsExactly("Bearer t1", "Basic abc");
    }

    @Test
    void twoInstancesOnOneClientKeepTheirTokensApart() throws IOException {
        OkHttpClient client = BearerAuth.of(forceRefresh -> Token.of("partner"), other.origin())
                .addTo(client().newBuilder())
                .build();
        api.answer(request -> redirect(302, other.origin()));

        get(client);
        send(client, other.request("/"));

        assertThat(api.authorizations()).containsExactly("Bearer t1");
        assertThat(other.authorizations()).containsExactly("none", "Bearer partner");
    }

    @Test
    void theAppsOwnHeaderWinsAndIsNotRetried() throws IOException {
        api.answer(request -> status(401));

        assertThat(send(client(), api.request("/").header("Authorization", "Basic abc")))
                .isEqualTo(401);
        assertThat(api.authorizations()).containsExactly("Basic abc");
    }

    @Test
    void aWebSocketHandshakeHasTheTokenAndIsRetried() throws IOException {
        api.answer(request -> status(401));
        openRefusedWebSocket();
        assertThat(api.authorizations()).containsExactly("Bearer t1", "Bearer t2");
    }

    @Test
    void aWebSocketThatIsRedirectedToAStrangerGivesItNoToken() throws IOException {
        api.answer(request -> redirect(302, other.origin()));
        other.answer(request -> status(401));
        openRefusedWebSocket();
        assertThat(other.authorizations()).containsExactly("none");
    }

    private void openRefusedWebSocket() throws IOException {
        CountDownLatch refused = new CountDownLatch(1);

        client().newWebSocket(api.request("/").build(), new WebSocketListener() {
            @Override
            public void onFailure(WebSocket socket, Throwable failure, Response response) {
                response.close();
                refused.countDown();
            }
        });

        await(refused);
    }

    @Test
    void aLoggerThatWasAddedEarlierSeesNoTokenOnTheRequest() throws IOException {
        List<String> seen = new ArrayList<>();
        OkHttpClient.Builder logging = plain.newBuilder().addInterceptor(chain -> {
            seen.addAll(chain.request().headers().names());
            return chain.proceed(chain.request());
        });

        send(auth(this::nextToken).addTo(logging).build(), api.request("/").header("Accept", "*/*"));

        assertThat(seen).containsExactly("Accept");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "api.example.com",
                "ftp://api.example.com",
                "https://api.example.com/v1",
                "https://api.example.com?key=hunter2",
                "https://*.example.com",
                "https://alice:hunter2@api.example.com",
                "hunter2"
            })
    void whatIsNotAnOriginIsRefusedWithoutBeingRepeated(String origin) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BearerAuth.of(this::nextToken, origin))
                .withMessageStartingWith("An origin")
                .withMessageNotContaining("hunter2");
    }

    @Test
    void anOriginIsRequired() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BearerAuth.of(this::nextToken))
                .withMessageContaining("Name the origins");
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://api.example.com", "http://127.0.0.1.example.com", "http://localhost.example.com"})
    void plainHttpBeyondLoopbackMustBeAllowed(String address) {
        BearerAuth auth = BearerAuth.of(this::nextToken, address);
        TokenEndpoint endpoint = TokenEndpoint.of(address, "batch");

        assertThatIllegalArgumentException().isThrownBy(() -> client(auth)).withMessageContaining("allowPlainHttp()");
        assertThatIllegalArgumentException()
                .isThrownBy(endpoint::clientCredentials)
                .withMessageContaining("allowPlainHttp()");
        assertThat(client(auth.allowPlainHttp()).interceptors()).hasSize(1);
        assertThat(endpoint.allowPlainHttp().clientCredentials()).isNotNull();
    }
}
