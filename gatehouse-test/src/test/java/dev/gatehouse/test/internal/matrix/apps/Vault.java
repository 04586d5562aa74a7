package dev.gatehouse.test.internal.matrix.apps;

import dev.gatehouse.test.internal.matrix.apps.Mistakes.Mistake;
import org.springframework.context.annotation.Import;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** The endpoints of the vault apps. What lies under /broken is always wrong. */
@RestController
@Import({Mistakes.class, Vault.Locks.class, Vault.CatchAll.class})
class Vault {
    private final Mistakes mistakes;
    private final Locks locks;

    Vault(Mistakes mistakes, Locks locks) {
        this.mistakes = mistakes;
        this.locks = locks;
    }

    @GetMapping({"/vault/gold", "/vault/hours", "/partner/hours"})
    String read() {
        return "open";
    }

    @PostMapping({"/vault/alarm", "/vault/login"})
    void write() {}

    @GetMapping("/partner/ledger")
    @PreAuthorize("hasAuthority('SCOPE_admin')")
    Mono<String> ledger() {
        return Mono.just("open");
    }

    @PostMapping("/partner/comments")
    void comment() {}

    @RequestMapping("/vault/home")
    String anyMethod() {
        return "home";
    }

    @GetMapping("/vault/plans")
    ResponseEntity<Void> plans(@RequestHeader(required = false) String authorization) {
        boolean refused = authorization != null && mistakes.has(Mistake.CHECK_ONLY_IF_SIGNED_IN);
        return ResponseEntity.status(refused ? 403 : 200).build();
    }

    @GetMapping("/broken/self")
    Mono<String> selfInvoked() {
        return locks.openAll();
    }

    @GetMapping("/broken/unenabled")
    @Secured("ROLE_admin")
    String securedIsNotEnabled() {
        return "open";
    }

    static class Locks {
        public Mono<String> openAll() {
            return open();
        }

        @PreAuthorize("hasAuthority('SCOPE_admin')")
        public Mono<String> open() {
            return Mono.just("open");
        }
    }

    @RestController
    static class CatchAll {
        @GetMapping("/broken/caught")
        @PreAuthorize("hasAuthority('SCOPE_admin')")
        Mono<String> guarded() {
            return Mono.just("open");
        }

        @ExceptionHandler
        ResponseEntity<Void> anything(Exception failure) {
            return ResponseEntity.internalServerError().build();
        }
    }
}
