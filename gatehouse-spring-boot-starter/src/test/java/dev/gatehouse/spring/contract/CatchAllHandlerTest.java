package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CatchAllHandlerTest extends Contract {
    private static final String REQUEST = "GET /posts/caught";

    private CatchAllHandler answering(String answer) {
        CatchAllHandler handler = app.bean(CatchAllHandler.class);
        handler.answer = answer;
        handler.calls.set(0);
        return handler;
    }

    @ParameterizedTest
    @ValueSource(strings = {"500", "503", "empty"})
    void aDenialIsNeverAServerError(String answer) {
        CatchAllHandler handler = answering(answer);

        Answer denied =
                app.send(REQUEST, "Authorization", "Bearer " + staff.issue(ALICE), "Origin", "https://app.example.com");
        assertThat(denied.outcome()).isEqualTo("403 insufficient_scope");
        assertThat(denied.header("Content-Type")).isEqualTo("application/problem+json");
        assertThat(denied.header("Access-Control-Allow-Origin")).isEqualTo("https://app.example.com");
        assertThat(denied.header("X-Content-Type-Options")).isEqualTo("nosniff");
        assertThat(handler.calls).hasValue(1);
        assertThat(app.send(REQUEST).outcome()).isEqualTo("401 token_missing");
    }

    @Test
    void aHandlerMayPassTheDenialOn() {
        answering("rethrow");
        assertThat(call(REQUEST, ALICE).outcome()).isEqualTo("403 insufficient_scope");
    }

    @Test
    void theHandlersOtherAnswersStand() {
        answering("404");
        Answer hidden = call(REQUEST, ALICE);
        assertThat(hidden.status()).isEqualTo(404);
        assertThat(hidden.body()).isEqualTo("the app's own answer");

        answering("500");
        Answer broken = call(REQUEST, ALICE.roles("editor"));
        assertThat(broken.status()).isEqualTo(500);
        assertThat(broken.body()).isEqualTo("the app's own answer");
    }
}
