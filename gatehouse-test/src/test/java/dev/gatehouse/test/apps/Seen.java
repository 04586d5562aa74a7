package dev.gatehouse.test.apps;

import java.util.List;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.context.SecurityContextHolder;

/** What a handler or a service saw of its caller. */
public record Seen(String type, String name, List<String> authorities) {

    public static Seen of(Authentication caller) {
        return new Seen(
                caller.getClass().getSimpleName(),
                caller.getName(),
                caller.getAuthorities().stream()
                        .map(GrantedAuthority::getAuthority)
                        .filter(authority -> !authority.startsWith("FACTOR_"))
                        .sorted()
                        .toList());
    }

    public static Seen onThisThread() {
        return of(SecurityContextHolder.getContext().getAuthentication());
    }

    @Override
    public String toString() {
        return type + " " + name + " " + authorities;
    }
}
