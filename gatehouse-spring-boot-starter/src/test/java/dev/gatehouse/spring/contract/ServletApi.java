package dev.gatehouse.spring.contract;

import java.util.concurrent.Callable;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Import;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@EnableAutoConfiguration
@RestController
@Import({CommonApi.class, CatchAllHandler.class})
class ServletApi {

    @GetMapping({"/editors", "/posts/editors"})
    @PreAuthorize("hasRole('editor')")
    String editors() {
        return "editors";
    }

    @GetMapping("/later")
    Callable<String> later() {
        return () -> SecurityContextHolder.getContext().getAuthentication().getName();
    }

    @GetMapping("/later/denied")
    Callable<String> deniedLater() {
        return () -> {
            throw new AccessDeniedException("not you");
        };
    }
}
