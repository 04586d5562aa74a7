package dev.gatehouse.spring.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.internal.token.Json;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;

/** What the app sent back. */
record Answer(HttpResponse<String> response) {

    int status() {
        return response.statusCode();
    }

    String body() {
        return response.body();
    }

    List<String> headers(String name) {
        return response.headers().allValues(name);
    }

    String header(String name) {
        return String.join(" | ", headers(name));
    }

    Map<String, Object> json() {
        return Json.parseObject(body().getBytes(UTF_8));
    }

    /** Returns the status and, for a refusal, its code: "200" or "401 token_expired". */
    String outcome() {
        Object code = body().startsWith("{") ? json().get("code") : null;
        return code == null ? Integer.toString(status()) : status() + " " + code;
    }

    Object name() {
        assertThat(outcome()).isEqualTo("200");
        return json().get("name");
    }

    List<String> authorities() {
        assertThat(outcome()).isEqualTo("200");
        return ((List<?>) json().get("authorities"))
                .stream().map(Object::toString).toList();
    }
}
