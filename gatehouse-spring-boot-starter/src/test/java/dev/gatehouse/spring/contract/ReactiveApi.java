package dev.gatehouse.spring.contract;

import java.time.Duration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.http.client.ReactorResourceFactory;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

@EnableAutoConfiguration
@RestController
@Import({CommonApi.class, CatchAllHandler.class})
class ReactiveApi {

    /** With both servers on the class path, Boot would pick Tomcat, which has no event loop to keep free. */
    @Bean
    static NettyReactiveWebServerFactory netty(ReactorResourceFactory loops) {
        NettyReactiveWebServerFactory netty = new NettyReactiveWebServerFactory();
        netty.setResourceFactory(loops);
        return netty;
    }

    /** Closing an app would otherwise stop the event loops of every other one. */
    @Bean
    static ReactorResourceFactory loops() {
        ReactorResourceFactory loops = new ReactorResourceFactory();
        loops.setUseGlobalResources(false);
        loops.setShutdownQuietPeriod(Duration.ZERO);
        return loops;
    }

    @GetMapping({"/editors", "/posts/editors"})
    @PreAuthorize("hasRole('editor')")
    Mono<String> editors() {
        return Mono.just("editors");
    }

    @GetMapping("/later")
    Mono<String> later() {
        return ReactiveSecurityContextHolder.getContext()
                .subscribeOn(Schedulers.boundedElastic())
                .map(context -> context.getAuthentication().getName());
    }

    @GetMapping("/later/denied")
    Mono<String> deniedLater() {
        return Mono.<String>error(new AccessDeniedException("not you")).subscribeOn(Schedulers.boundedElastic());
    }
}
