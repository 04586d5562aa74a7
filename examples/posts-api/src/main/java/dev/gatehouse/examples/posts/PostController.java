package dev.gatehouse.examples.posts;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.net.URI;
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

/** The routes in application.yaml guard these handlers. */
@RestController
@RequestMapping("/posts")
class PostController {
    private final PostService posts;

    PostController(PostService posts) {
        this.posts = posts;
    }

    @GetMapping
    PostPage list(
            @RequestParam(defaultValue = "0") @Min(0) @Max(1_000_000) int page,
            @RequestParam(defaultValue = "20") @Min(1) @Max(100) int size) {
        return posts.list(page, size);
    }

    @GetMapping("/{id}")
    PostView get(@PathVariable long id) {
        return posts.get(id);
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    ResponseEntity<PostView> create(@Valid @RequestBody NewPost post, JwtAuthenticationToken caller) {
        PostView created = posts.create(post, Author.of(caller));
        URI location = ServletUriComponentsBuilder.fromCurrentContextPath()
                .path("/posts/{id}")
                .build(created.id());
        return ResponseEntity.created(location).body(created);
    }

    @PutMapping("/{id}")
    PostView update(@PathVariable long id, @Valid @RequestBody PostEdit edit, JwtAuthenticationToken caller) {
        return posts.update(id, edit, Author.of(caller));
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable long id) {
        posts.delete(id);
    }
}
