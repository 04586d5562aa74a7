package dev.gatehouse.interop.redis;

import dev.gatehouse.core.Revocations;
import java.io.Closeable;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** An app with the Redis store that uses only what release 1.0.0 offers, so that it runs on either release. */
@EnableAutoConfiguration
@RestController
public class Replica {
    private final Revocations revocations;

    Replica(Revocations revocations) {
        this.revocations = revocations;
    }

    public static Closeable start(List<String> properties) {
        Stream<String> common = Stream.of(
                "server.address=127.0.0.1",
                "server.shutdown=immediate",
                "spring.main.banner-mode=off",
                "spring.main.web-application-type=reactive",
                "spring.autoconfigure.exclude=org.springframework.boot.tomcat.autoconfigure.reactive.TomcatReactiveWebServerAutoConfiguration",
                "spring.data.redis.repositories.enabled=false",
                "gatehouse.revocation.store=redis",
                "gatehouse.revocation.fail-closed=true");
        return SpringApplication.run(
                Replica.class,
                Stream.concat(common, properties.stream())
                        .map(property -> "--" + property)
                        .toArray(String[]::new));
    }

    @GetMapping("/")
    void hello() {}

    @PostMapping("/revoke/{kind}/{id}")
    Mono<Object> revoke(@PathVariable String kind, @PathVariable String id) {
        return Mono.fromRunnable(() -> {
                    switch (kind) {
                        case "token" -> revocations.revokeToken("main", id);
                        case "session" -> revocations.revokeSession("main", id);
                        default -> revocations.revokeSubject("main", id);
                    }
                })
                .subscribeOn(Schedulers.boundedElastic());
    }
}
