package dev.gatehouse.examples.messages;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@RestController
@RequestMapping("/api")
class MessageController {
    private final MessageService messages;

    MessageController(MessageService messages) {
        this.messages = messages;
    }

    @GetMapping("/public")
    Message open() {
        return new Message("Anyone can read this.");
    }

    /** No route lists this path, so it needs a valid token and nothing more. */
    @GetMapping("/private")
    Mono<Message> greeting() {
        return messages.greeting();
    }

    @GetMapping("/private-scoped")
    Message scoped() {
        return new Message("Your token has the scope read:messages.");
    }

    /** The service asks for a role. */
    @GetMapping("/flagged")
    Flux<Message> flagged() {
        return messages.flagged();
    }
}
