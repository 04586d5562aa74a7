package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.run.RunningTest;
import java.io.IOException;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpRequest;
import org.springframework.http.client.ClientHttpRequestExecution;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.ClientHttpResponse;

/** Adds the test's token to the requests of a {@code RestTestClient} or {@code TestRestTemplate}. */
public final class TokenInterceptor implements ClientHttpRequestInterceptor {
    private final OutgoingRequests outgoing;

    public TokenInterceptor(Environment environment) {
        outgoing = new OutgoingRequests(environment);
    }

    @Override
    public ClientHttpResponse intercept(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
            throws IOException {
        RunningTest test = RunningTest.current();
        if (test == null) {
            return execution.execute(request, body);
        }
        outgoing.prepare(test, request.getHeaders(), request.getMethod(), request.getURI());
        ClientHttpResponse response = execution.execute(request, body);
        AssertionError failure = test.takeFailure();
        if (failure != null) {
            response.close();
            throw failure;
        }
        return response;
    }
}
