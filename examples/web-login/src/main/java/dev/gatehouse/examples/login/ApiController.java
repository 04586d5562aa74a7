package dev.gatehouse.examples.login;

import java.security.Principal;
import java.util.List;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api")
class ApiController {

    record Me(String name) {}

    @GetMapping("/me")
    Me me(Principal caller) {
        return new Me(caller.getName());
    }

    @GetMapping("/notices")
    List<String> notices() {
        return List.of("The office is closed on Friday.");
    }
}
