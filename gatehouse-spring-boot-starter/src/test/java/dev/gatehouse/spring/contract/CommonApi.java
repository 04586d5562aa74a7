package dev.gatehouse.spring.contract;

import java.util.Map;
import java.util.TreeSet;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.web.bind.annotation.CrossOrigin;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** The handlers that read the same on both stacks. */
@RestController
class CommonApi {

    @RequestMapping({
        "/me",
        "/posts/me",
        "/optional/me",
        "/admin/me",
        "/both/me",
        "/closed/me",
        "/pay/me",
        "/api/me",
        "/api/open/me",
        "/web/me"
    })
    Map<String, Object> me(Authentication caller) {
        if (caller == null) {
            return Map.of("name", "nobody");
        }
        return Map.of(
                "name", caller.getName(),
                "type", caller.getClass().getSimpleName(),
                "authorities", new TreeSet<>(AuthorityUtils.authorityListToSet(caller.getAuthorities())));
    }

    @GetMapping({"/posts/conflict", "/conflict", "/api/open/conflict"})
    void conflict() {
        throw new ResponseStatusException(HttpStatus.CONFLICT);
    }

    @GetMapping({"/posts/broken", "/broken"})
    void broken() {
        throw new IllegalStateException("broken on purpose");
    }

    @CrossOrigin("https://annotated.example.com")
    @PutMapping("/api/annotated")
    String annotated() {
        return "annotated";
    }
}
