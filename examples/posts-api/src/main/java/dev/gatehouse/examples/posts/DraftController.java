package dev.gatehouse.examples.posts;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.net.URI;
import org.springframework.context.annotation.Lazy;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** The routes in application.yaml say who may call these handlers. {@link DraftService} says on whose drafts. */
@RestController
@RequestMapping("/drafts")
class DraftController {
    private final DraftService drafts;

    /** The service is lazy, so that a slice test of another controller need not mock it. */
    DraftController(@Lazy DraftService drafts) {
        this.drafts = drafts;
    }

    @GetMapping
    DraftPage list(
            @RequestParam(defaultValue = "0") @Min(0) @Max(1_000_000) int page,
            @RequestParam(defaultValue = "20") @Min(1) @Max(100) int size,
            JwtAuthenticationToken caller) {
        return drafts.list(page, size, caller);
    }

    @GetMapping("/{id}")
    DraftView get(@PathVariable long id, JwtAuthenticationToken caller) {
        return drafts.get(id, caller);
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    ResponseEntity<DraftView> create(@Valid @RequestBody NewPost text, JwtAuthenticationToken caller) {
        DraftView created = drafts.create(text, caller);
        URI location = ServletUriComponentsBuilder.fromCurrentContextPath()
                .path("/drafts/{id}")
                .build(created.id());
        return ResponseEntity.created(location).body(created);
    }

    @PutMapping("/{id}")
    DraftView update(@PathVariable long id, @Valid @RequestBody NewPost text, JwtAuthenticationToken caller) {
        return drafts.update(id, text, caller);
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable long id, JwtAuthenticationToken caller) {
        drafts.delete(id, caller);
    }
}
