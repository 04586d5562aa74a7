package dev.gatehouse.spring.internal.reactive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.spring.internal.endpoints.Reply;
import dev.gatehouse.spring.internal.request.RequestView;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpCookie;
import org.springframework.http.server.PathContainer;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.SslInfo;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** A WebFlux request, in the form that both stacks share. */
record ReactiveRequestView(ServerWebExchange exchange) implements RequestView {

    @Override
    public String method() {
        return exchange.getRequest().getMethod().name();
    }

    @Override
    public PathContainer path() {
        return exchange.getRequest().getPath().pathWithinApplication();
    }

    @Override
    public List<String> headers(String name) {
        return exchange.getRequest().getHeaders().getOrEmpty(name);
    }

    @Override
    public List<String> cookies(String name) {
        return exchange.getRequest().getCookies().getOrDefault(name, List.of()).stream()
                .map(HttpCookie::getValue)
                .toList();
    }

    @Override
    public String rawQuery() {
        return Objects.toString(exchange.getRequest().getURI().getRawQuery(), "");
    }

    @Override
    public @Nullable String responseHeader(String name) {
        return exchange.getResponse().getHeaders().getFirst(name);
    }

    @Override
    public String url() {
        return exchange.getRequest().getURI().toString();
    }

    @Override
    public @Nullable X509Certificate clientCertificate() {
        SslInfo ssl = exchange.getRequest().getSslInfo();
        X509Certificate[] chain = ssl == null ? null : ssl.getPeerCertificates();
        return chain == null || chain.length == 0 ? null : chain[0];
    }

    @Override
    public @Nullable Object attribute(String name) {
        return exchange.getAttribute(name);
    }

    @Override
    public void setAttribute(String name, Object value) {
        exchange.getAttributes().put(name, value);
    }

    @Override
    public @Nullable Object details() {
        return null;
    }

    Mono<Void> send(Reply reply) {
        ServerHttpResponse response = exchange.getResponse();
        byte[] body = reply.body().getBytes(UTF_8);
        response.setRawStatusCode(reply.status());
        response.getHeaders().putAll(reply.headers());
        response.getHeaders().setContentLength(body.length);
        return response.writeWith(Mono.just(response.bufferFactory().wrap(body)));
    }
}
