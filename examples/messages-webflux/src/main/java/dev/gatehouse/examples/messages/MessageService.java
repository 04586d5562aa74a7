package dev.gatehouse.examples.messages;

import java.security.Principal;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.stereotype.Service;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The starter turns method security on. These rules hold whichever handler calls the service. */
@Service
class MessageService {
    @PreAuthorize("isAuthenticated()")
    Mono<Message> greeting() {
        return ReactiveSecurityContextHolder.getContext()
                .mapNotNull(SecurityContext::getAuthentication)
                .map(Principal::getName)
                .map(name -> new Message("Hello, " + name + "."));
    }

    @PreAuthorize("hasRole('moderator')")
    Flux<Message> flagged() {
        return Flux.just(new Message("Buy cheap watches."), new Message("You have won a prize."));
    }
}
