package dev.gatehouse.examples.posts;

import java.util.List;
import java.util.Map;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** No route lists this path, so it needs a valid token and nothing more. */
@RestController
class WhoAmIController {
    record Identity(String name, String issuer, List<String> authorities, Map<String, Object> claims) {}

    @GetMapping("/whoami")
    Identity whoAmI(JwtAuthenticationToken caller) {
        List<String> authorities = AuthorityUtils.authorityListToSet(caller.getAuthorities()).stream()
                .sorted()
                .toList();
        return new Identity(caller.getName(), Author.of(caller).issuer(), authorities, caller.getTokenAttributes());
    }
}
