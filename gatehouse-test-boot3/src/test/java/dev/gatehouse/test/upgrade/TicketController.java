package dev.gatehouse.test.upgrade;

import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.Authentication;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** Handlers that work on both stacks. */
@RestController
public class TicketController {

    public record NewTicket(@NotBlank String title) {}

    @GetMapping("/status")
    public String status() {
        return "up";
    }

    @GetMapping("/whoami")
    public String whoami(Authentication caller) {
        return caller.getName();
    }

    @PostMapping("/tickets")
    @PreAuthorize("hasAuthority('SCOPE_write')")
    public Mono<String> open(@Valid @RequestBody NewTicket ticket) {
        return Mono.just(ticket.title());
    }

    @PostMapping(path = "/attachments", consumes = "multipart/form-data")
    @PreAuthorize("hasAuthority('SCOPE_write')")
    public Mono<String> attach(@RequestPart("note") String note) {
        return Mono.just(note);
    }

    @DeleteMapping("/admin/tickets/{id}")
    public String delete(@PathVariable long id) {
        return "deleted " + id;
    }
}
