package dev.gatehouse.okhttp;

import static dev.gatehouse.okhttp.Server.redirect;
import static dev.gatehouse.okhttp.Server.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import okhttp3.MediaType;
import okhttp3.MultipartBody;
import okhttp3.OkHttpClient;
import okhttp3.RequestBody;
import okhttp3.Response;
import okio.BufferedSink;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RefreshTest extends ClientFixture {
    private static final RequestBody TEXT = RequestBody.create("hello", null);

    @ParameterizedTest(name = "{0} s token at {1} s: sends {2}, {3} fetches")
    @CsvSource({
        "300, 239, t1, 1",
        "300, 240, t1, 2",
        "300, 294, t1, 2",
        "300, 295, t2, 2",
        "20, 9, t1, 1",
        "20, 10, t1, 2",
        "20, 18, t2, 2",
        "0, 0, t2, 2",
        "-9223372036854775808, 0, t2, 2",
        "9223372036854775807, 86400, t1, 1",
        "9223372036854775807, 31536000, t2, 2"
    })
    void aTokenIsReplacedShortlyBeforeItExpires(long lifetime, long age, String sent, int fetched) throws Exception {
        OkHttpClient client = client(auth(forceRefresh -> {
            fetches.add(forceRefresh);
            return Token.of("t" + fetches.size(), Duration.ofSeconds(lifetime));
        }));
        get(client);

        clock.advanceSeconds(age);
        get(client);
        awaitFetches();

        assertThat(api.authorizations()).containsExactly("Bearer t1", "Bearer " + sent);
        assertThat(fetches).hasSize(fetched).containsOnly(false);
    }

    @Test
    void aFailedEarlyRefreshHarmsNoCallAndIsTriedAgainAfterAPause() throws Exception {
        OkHttpClient client = client(auth(forceRefresh -> {
            Token token = nextToken(forceRefresh);
            if (fetches.size() == 2) {
                throw new ConnectException("down");
            }
            return token;
        }));
        get(client);

        for (int seconds : new int[] {240, 4, 1, 0}) {
            clock.advanceSeconds(seconds);
            get(client);
            awaitFetches();
        }

        assertThat(api.authorizations())
                .containsExactly("Bearer t1", "Bearer t1", "Bearer t1", "Bearer t1", "Bearer t3");
    }

    @Test
    void a401CausesOneForcedRefreshAndOneRetryWithTheSameBody() throws IOException {
        api.refuse("t1");
        OkHttpClient client = client();

        assertThat(send(client, api.request("/").post(TEXT))).isEqualTo(200);
        assertThat(api.authorizations()).containsExactly("Bearer t1", "Bearer t2");
        assertThat(api.bodies()).containsExactly("hello", "hello");

        clock.advanceSeconds(300);
        get(client);
        assertThat(fetches).containsExactly(false, true, false);
    }

    @Test
    void theSecond401IsReturnedWithItsBody() throws IOException {
        api.answer(request -> status(401));

        try (Response response = client().newCall(api.request("/").build()).execute()) {
            assertThat(response.body().string()).isEqualTo("status 401");
        }
        assertThat(api.authorizations()).containsExactly("Bearer t1", "Bearer t2");
    }

    @ParameterizedTest
    @ValueSource(ints = {400, 403, 500, 503})
    void otherErrorsCauseNoRefresh(int code) throws IOException {
        api.answer(request -> status(code));

        assertThat(get(client())).isEqualTo(code);
        assertThat(api.authorizations()).containsExactly("Bearer t1");
    }

    @Test
    void aPostThatRedirectedIsNotRepeatedWhenTheNextHopIsRefused() throws IOException {
        api.answer(request -> request.getMethod().equals("POST")
                ? redirect(303, "/receipt")
                : status(Server.authorization(request).equals("Bearer t1") ? 401 : 200));

        assertThat(send(client(), api.request("/pay").post(TEXT))).isEqualTo(200);
        assertThat(api.requests)
                .extracting(request -> request.getMethod() + " " + request.getTarget())
                .containsExactly("POST /pay", "GET /receipt", "GET /receipt");
    }

    static Stream<RequestBody> oneShotBodies() {
        RequestBody stream = new RequestBody() {
            @Override
            public MediaType contentType() {
                return null;
            }

            @Override
            public boolean isOneShot() {
                return true;
            }

            @Override
            public void writeTo(BufferedSink sink) throws IOException {
                sink.writeUtf8("once");
            }
        };
        return Stream.of(
                stream,
                new MultipartBody.Builder().addPart(TEXT).addPart(stream).build());
    }

    @ParameterizedTest
    @MethodSource("oneShotBodies")
    void aOneShotBodyIsNotReplayedAndTheNextCallHasANewToken(RequestBody body) throws IOException {
        api.refuse("t1");
        OkHttpClient client = client();

        assertThat(send(client, api.request("/").post(body))).isEqualTo(401);
        assertThat(get(client)).isEqualTo(200);
        assertThat(api.authorizations()).containsExactly("Bearer t1", "Bearer t2");
    }

    @ParameterizedTest
    @MethodSource("oneShotBodies")
    void aOneShotBodyIsNotReplayedWhenALaterInterceptorWrapsIt(RequestBody body) throws IOException {
        api.refuse("t1");

        assertThat(send(decorating(client()), api.request("/").post(body))).isEqualTo(401);
        assertThat(api.requests).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/moved"})
    void laterInterceptorsChangeARetryOnceOnly(String path) throws IOException {
        api.answer(request -> request.getTarget().equals("/moved")
                ? redirect(307, "/")
                : status(Server.authorization(request).equals("Bearer t1") ? 401 : 200));

        assertThat(send(decorating(client()), api.request(path).post(TEXT))).isEqualTo(200);
        assertThat(api.bodies()).containsOnly("hello!");
        assertThat(api.requests)
                .extracting(request -> request.getHeaders().values("X-App"))
                .containsOnly(List.of("1"));
    }

    /** Adds a header and wraps the body, and like most such wrappers does not pass on {@code isOneShot}. */
    private static OkHttpClient decorating(OkHttpClient client) {
        return client.newBuilder()
                .addInterceptor(chain -> {
                    RequestBody wrapped = new RequestBody() {
                        @Override
                        public MediaType contentType() {
                            return null;
                        }

                        @Override
                        public void writeTo(BufferedSink sink) throws IOException {
                            chain.request().body().writeTo(sink);
                            sink.writeUtf8("!");
                        }
                    };
                    return chain.proceed(chain.request()
                            .newBuilder()
                            .addHeader("X-App", "1")
                            .post(wrapped)
                            .build());
                })
                .build();
    }

    @Test
    void aRefreshThatFailsAfterA401FailsTheCallWithTheSourcesException() {
        api.refuse("t1");
        OkHttpClient client = client(auth(forceRefresh -> {
            if (forceRefresh) {
                throw new SignInRequiredException("Nobody is signed in.");
            }
            return Token.of("t1");
        }));

        assertThatThrownBy(() -> get(client)).isInstanceOf(SignInRequiredException.class);
        assertThatThrownBy(() -> get(client)).isInstanceOf(SignInRequiredException.class);
        assertThat(api.requests).hasSize(1);
    }

    @Test
    void aBrokenSourceFailsTheCallAndNotTheThread() {
        OkHttpClient throwing = client(auth(forceRefresh -> {
            throw new NoClassDefFoundError("sdk");
        }));

        assertThatIOException().isThrownBy(() -> get(throwing)).withCauseInstanceOf(NoClassDefFoundError.class);
        assertThatIOException()
                .isThrownBy(() -> get(client(auth(forceRefresh -> null))))
                .withStackTraceContaining("returned null");
        assertThat(api.requests).isEmpty();
    }

    @Test
    void aCallOfTheLastUserIsNotRetriedInTheNextUsersName() throws IOException {
        BearerAuth auth = auth(this::nextToken);
        OkHttpClient client = client(auth);
        api.answer(request -> {
            auth.forgetToken();
            return status(401);
        });

        assertThat(get(client)).isEqualTo(401);
        assertThat(api.authorizations()).containsExactly("Bearer t1");

        api.answer(request -> status(200));
        get(client);
        assertThat(api.authorizations()).containsExactly("Bearer t1", "Bearer t2");
    }

    @Test
    void aCallThatWaitedWhileTheUserChangedIsNotSent() {
        AtomicReference<BearerAuth> auth = new AtomicReference<>();
        auth.set(auth(forceRefresh -> {
            auth.get().forgetToken();
            return Token.of("next-user");
        }));

        assertThatIOException().isThrownBy(() -> get(client(auth.get()))).withMessageContaining("signed in or out");
        assertThat(api.requests).isEmpty();
    }

    @Test
    void a401ForcesARefreshEvenIfAnEarlyOneJustGaveTheSameToken() throws IOException {
        OkHttpClient client = client(auth(forceRefresh -> {
            fetches.add(forceRefresh);
            return Token.of(forceRefresh ? "fresh" : "cached", Duration.ofMinutes(5));
        }));
        get(client);
        clock.advanceSeconds(250);
        api.answer(request -> {
            awaitFetches();
            return status(Server.authorization(request).equals("Bearer cached") ? 401 : 200);
        });

        assertThat(get(client)).isEqualTo(200);
        assertThat(fetches).containsExactly(false, false, true);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Bearer hunter2", "hunter2\r\nX-Admin: yes", "hunter2é"})
    void aTokenThatDoesNotFitAHeaderIsRefusedWithoutBeingRepeated(String value) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Token.of(value))
                .withMessageContaining("Give the token alone")
                .withMessageNotContaining("hunter2");
    }
}
