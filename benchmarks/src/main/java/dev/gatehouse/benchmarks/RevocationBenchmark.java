package dev.gatehouse.benchmarks;

import dev.gatehouse.core.Revocations;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import redis.embedded.RedisServer;

/** From the call that revokes on one replica until another refuses the cached token over HTTP, through a real Redis. */
final class RevocationBenchmark {
    private static final int REVOCATIONS = 100;
    private static final int MAX_REQUESTS = 2000;
    private static final double TARGET_MILLIS = 1000;
    private static final HttpClient HTTP =
            HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

    private RevocationBenchmark() {}

    static void measure(Table table) throws IOException, InterruptedException {
        int port = freePort();
        RedisServer redis = RedisServer.newRedisServer()
                .bind("127.0.0.1")
                .port(port)
                .setting("save \"\"")
                .build();
        redis.start();
        try (TestIssuer issuer = Workload.builder().tenant("r0").start();
                ConfigurableApplicationContext first = replica(issuer, port);
                ConfigurableApplicationContext second = replica(issuer, port)) {
            URI posts = URI.create(
                    "http://127.0.0.1:" + second.getEnvironment().getProperty("local.server.port") + "/posts");
            Random pauses = new Random(1);
            List<Double> millis = new ArrayList<>();
            for (int number = 0; number < REVOCATIONS; number++) {
                String subject = "user" + number;
                HttpRequest request = HttpRequest.newBuilder(posts)
                        .header("Authorization", "Bearer " + issuer.issue(Caller.user(subject)))
                        .build();
                awaitStatus(request, 200);
                // Or each revocation would fall at the same point between two polls.
                Thread.sleep(pauses.nextInt(250));
                long start = System.nanoTime();
                first.getBean(Revocations.class).revokeSubject("r0", subject);
                awaitStatus(request, 401);
                millis.add((System.nanoTime() - start) / 1e6);
            }
            add(table, "median", Table.median(millis));
            add(table, "slowest", Collections.max(millis));
        } finally {
            redis.stop();
        }
    }

    private static void add(Table table, String which, double millis) {
        table.add(
                "A revocation reaches another replica, " + which + " of " + REVOCATIONS + " (time)",
                "a second",
                Table.figure(millis, "ms"),
                millis / TARGET_MILLIS,
                "1x or less");
    }

    private static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    private static ConfigurableApplicationContext replica(TestIssuer issuer, int redisPort) {
        return new SpringApplicationBuilder(BenchmarkServer.Api.class)
                .properties(Workload.properties(false, issuer.jwkSetUri().toString())
                        .toArray(String[]::new))
                .properties(
                        "server.port=0",
                        "server.address=127.0.0.1",
                        "spring.main.banner-mode=off",
                        "logging.level.root=error",
                        "spring.data.redis.host=127.0.0.1",
                        "spring.data.redis.port=" + redisPort,
                        "gatehouse.revocation.store=redis")
                .run();
    }

    private static void awaitStatus(HttpRequest request, int status) throws IOException, InterruptedException {
        for (int sent = 0; sent < MAX_REQUESTS; sent++) {
            if (HTTP.send(request, BodyHandlers.discarding()).statusCode() == status) {
                return;
            }
            Thread.sleep(5);
        }
        throw new IllegalStateException("The replica never answered " + status);
    }
}
