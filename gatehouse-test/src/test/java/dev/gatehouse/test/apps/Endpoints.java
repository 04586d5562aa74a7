package dev.gatehouse.test.apps;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.annotation.RegisteredOAuth2AuthorizedClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** Handlers that work on both stacks. */
@RestController
public class Endpoints {
    private volatile Authentication lastCaller;

    /** Returns what the latest request for {@code whoami} was given. */
    public Authentication lastCaller() {
        return lastCaller;
    }

    @RequestMapping({"/whoami", "/admin/whoami", "/pages/whoami", "/opaque/whoami"})
    String whoami(Authentication caller) {
        lastCaller = caller;
        return Seen.of(caller).toString();
    }

    @GetMapping("/authorization")
    String authorization(@RequestHeader(HttpHeaders.AUTHORIZATION) List<String> values) {
        return String.join(" and ", values);
    }

    @GetMapping("/later")
    Mono<String> later(Authentication caller) {
        return Mono.delay(Duration.ofMillis(1)).thenReturn(caller.getName());
    }

    @GetMapping("/elsewhere")
    ResponseEntity<Void> elsewhere(@RequestParam URI to) {
        return ResponseEntity.status(HttpStatus.FOUND).location(to).build();
    }

    @GetMapping("/pages/client")
    String client(@RegisteredOAuth2AuthorizedClient("sso") OAuth2AuthorizedClient client) {
        return client.getClientRegistration().getClientId() + " " + client.getPrincipalName() + " "
                + client.getAccessToken().getScopes();
    }
}
