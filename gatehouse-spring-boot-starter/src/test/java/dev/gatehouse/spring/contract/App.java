package dev.gatehouse.spring.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.ByteArrayResource;

/** A real app on a loopback port, and a client for it. */
final class App implements AutoCloseable {
    private static final HttpClient PLAIN =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final String NO_REDIS = """
            spring.autoconfigure.exclude:
              - org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration
              - org.springframework.boot.data.redis.autoconfigure.DataRedisReactiveAutoConfiguration
              - org.springframework.boot.data.redis.autoconfigure.DataRedisRepositoriesAutoConfiguration
              # With both servers on the class path, each would offer to be the management server.
              - org.springframework.boot.tomcat.autoconfigure.actuate.web.server.TomcatReactiveManagementContextAutoConfiguration
            """;

    final ConfigurableApplicationContext context;
    private HttpClient client = PLAIN;
    private String scheme = "http";

    App(Stack stack, Clock clock, String yaml, Class<?>... more) {
        String all = yaml + (yaml.contains("store: redis") ? "" : NO_REDIS);
        ConfigurableEnvironment environment = new StandardEnvironment();
        try {
            new YamlPropertySourceLoader()
                    .load("test", new ByteArrayResource(all.getBytes(UTF_8)))
                    .forEach(environment.getPropertySources()::addFirst);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        context = new SpringApplicationBuilder(stack.api)
                .sources(more)
                .web(stack.type)
                .environment(environment)
                .properties(
                        "server.port=0",
                        "server.address=127.0.0.1",
                        "server.shutdown=immediate",
                        "springdoc.api-docs.enabled=false",
                        "spring.main.banner-mode=off")
                .initializers(starting -> starting.getBeanFactory().registerSingleton("clock", clock))
                .run();
    }

    void callOverTls(SSLContext tls) {
        client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .sslContext(tls)
                .build();
        scheme = "https";
    }

    <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    /** A whole address, such as one on the management port, is returned as it is. */
    String url(String path) {
        return path.startsWith("http")
                ? path
                : scheme + "://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port") + path;
    }

    /** Calls "METHOD /path" with a bearer token. */
    Answer call(String request, String token) {
        return send(request, "Authorization", "Bearer " + token);
    }

    /** Calls "METHOD /path" with these header names and values. */
    Answer send(String request, String... headers) {
        return begin(request, "", headers).join();
    }

    Answer postForm(String path, String form, String... headers) {
        String[] all = Stream.concat(Stream.of("Content-Type", "application/x-www-form-urlencoded"), Stream.of(headers))
                .toArray(String[]::new);
        return begin("POST " + path, form, all).join();
    }

    CompletableFuture<Answer> begin(String request, String body, String... headers) {
        int space = request.indexOf(' ');
        HttpRequest.Builder builder = HttpRequest.newBuilder(URI.create(url(request.substring(space + 1))))
                .timeout(Duration.ofSeconds(60))
                .method(request.substring(0, space), HttpRequest.BodyPublishers.ofString(body));
        return client.sendAsync(
                        (headers.length == 0 ? builder : builder.headers(headers)).build(),
                        HttpResponse.BodyHandlers.ofString())
                .thenApply(Answer::new);
    }

    @Override
    public void close() {
        context.close();
    }
}
