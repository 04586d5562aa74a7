package dev.gatehouse.test.apps;

import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.asyncDispatch;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;

import java.util.function.Consumer;
import org.springframework.http.HttpHeaders;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.MvcResult;
import org.springframework.test.web.servlet.client.RestTestClient;

/** A response, whichever client got it. */
public record Reply(int status, String body) {

    public static Reply from(MockMvc mvc, String path, Consumer<HttpHeaders> headers) throws Exception {
        MvcResult result = mvc.perform(get(path).headers(headers)).andReturn();
        if (result.getRequest().isAsyncStarted()) {
            result = mvc.perform(asyncDispatch(result)).andReturn();
        }
        return new Reply(result.getResponse().getStatus(), result.getResponse().getContentAsString());
    }

    public static Reply from(WebTestClient client, String path, Consumer<HttpHeaders> headers) {
        var result = client.get()
                .uri(path)
                .headers(headers)
                .exchange()
                .expectBody(String.class)
                .returnResult();
        return new Reply(result.getStatus().value(), result.getResponseBody());
    }

    public static Reply from(RestTestClient client, String path, Consumer<HttpHeaders> headers) {
        var result = client.get().uri(path).headers(headers).exchange().returnResult(String.class);
        return new Reply(result.getStatus().value(), result.getResponseBody());
    }
}
