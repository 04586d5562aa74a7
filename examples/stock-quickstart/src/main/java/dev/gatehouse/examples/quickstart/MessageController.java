package dev.gatehouse.examples.quickstart;

import java.security.Principal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api")
class MessageController {

    record Message(String message) {}

    @GetMapping("/public")
    Message forAnyone() {
        return new Message("Anyone can read this.");
    }

    @GetMapping("/private")
    Message forCallers(Principal caller) {
        return new Message("Hello, " + caller.getName() + ".");
    }

    @GetMapping("/private-scoped")
    Message forReaders(Principal caller) {
        return new Message(caller.getName() + " may read messages.");
    }
}
