package dev.gatehouse.test.internal.matrix.apps;

import dev.gatehouse.test.internal.matrix.apps.NoteStore.Colour;
import java.net.URI;
import java.time.Duration;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Awkward endpoints that are written alike on both stacks. Every route under /odd is public. */
@RestController
@RequestMapping("/odd")
class Oddities {
    private final NoteStore store;
    private final Set<String> usedTokens = ConcurrentHashMap.newKeySet();

    Oddities(NoteStore store) {
        this.store = store;
    }

    @RequestMapping("/mapped/any")
    String any() {
        return "any";
    }

    @GetMapping("/mapped/typed/{id}/{colour}/{code:[A-Z]{3}}/{order:asc|desc}/{*rest}")
    String typed(@PathVariable UUID id, @PathVariable("colour") Colour shade) {
        return id + " " + shade;
    }

    @GetMapping("/mapped/export")
    String export() {
        return "summary";
    }

    @GetMapping(path = "/mapped/export", params = "all=yes", headers = "X-Format", produces = "text/csv")
    @PreAuthorize("hasAuthority('SCOPE_admin')")
    Mono<String> exportAll() {
        return Mono.just("all");
    }

    @GetMapping(path = "/mapped/versioned", version = "1")
    String firstVersion() {
        return "1";
    }

    @GetMapping(path = "/mapped/versioned", version = "2+")
    @PreAuthorize("hasAuthority('SCOPE_admin')")
    Mono<String> laterVersions() {
        return Mono.just("2");
    }

    @GetMapping({"/once/a", "/once/b"})
    ResponseEntity<Void> endsTheToken(@RequestHeader(required = false) String authorization) {
        return ResponseEntity.status(authorization == null || usedTokens.add(authorization) ? 200 : 401)
                .build();
    }

    @PostMapping(path = "/inputs/{name}", consumes = "text/plain")
    ResponseEntity<Void> inputs(
            @PathVariable String name, @RequestParam String q, @RequestHeader String tenant, @RequestBody String body) {
        boolean intact = (name + q + tenant + body).equals("a b?é" + "x&y=+" + "acme" + "Grüße");
        return ResponseEntity.status(intact ? 200 : 422).build();
    }

    @GetMapping("/page")
    String page() {
        return "page";
    }

    @GetMapping("/redirect/{target:login|notes}")
    ResponseEntity<Void> redirect(@PathVariable String target) {
        return ResponseEntity.status(HttpStatus.FOUND)
                .location(URI.create("/" + target))
                .build();
    }

    @GetMapping("/unclear/crash")
    String crash() {
        throw new IllegalStateException("<img src=x onerror=alert(1)>");
    }

    @GetMapping("/unclear/echo")
    ResponseEntity<String> echo(@RequestHeader(defaultValue = "none") String authorization) {
        return ResponseEntity.badRequest().body(authorization + "!".repeat(10_000));
    }

    @GetMapping("/unclear/owned/{id}")
    @PostAuthorize("hasAuthority('SCOPE_admin')")
    Mono<Long> owned(@PathVariable long id) {
        return Mono.just(store.require(id));
    }

    @GetMapping("/unclear/pages/{number}")
    String anyPage() {
        return "any";
    }

    @GetMapping("/unclear/pages/1")
    String firstPage() {
        return "first";
    }

    @GetMapping("/unclear/sku/{sku:X-\\d+}")
    String sku() {
        return "sku";
    }

    @GetMapping("/never")
    Mono<String> never() {
        return Mono.never();
    }

    @GetMapping(path = "/streams/ticks", produces = "text/event-stream")
    @PreAuthorize("hasAuthority('SCOPE_admin')")
    Flux<Long> ticks() {
        return Flux.interval(Duration.ofMillis(10))
                .doOnSubscribe(subscription -> store.openStreams.incrementAndGet())
                .doFinally(signal -> store.openStreams.decrementAndGet());
    }

    @GetMapping("/streams/silent")
    @PreAuthorize("hasAuthority('SCOPE_admin')")
    Flux<ServerSentEvent<String>> silent() {
        return Flux.never();
    }

    @GetMapping("/unclear/files/**")
    ResponseEntity<Void> files() {
        return ResponseEntity.badRequest().build();
    }

    @RestController
    static class Forms {
        @GetMapping("/odd/unclear/form")
        @PreAuthorize("hasAuthority('SCOPE_admin')")
        Mono<String> form(@RequestParam String title) {
            return Mono.just(title);
        }

        @ExceptionHandler
        String answerInAnEnvelope(Exception failure) {
            return "{\"ok\": false}";
        }
    }

    @RestController
    static class Secrets {
        @GetMapping("/odd/hidden")
        @PreAuthorize("hasAuthority('SCOPE_admin')")
        Mono<String> hidden() {
            return Mono.just("secret");
        }

        @ExceptionHandler(AccessDeniedException.class)
        ResponseEntity<Void> pretendAbsent() {
            return ResponseEntity.notFound().build();
        }
    }
}
