package dev.gatehouse.examples.posts;

import jakarta.persistence.Embeddable;
import java.util.Objects;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;

/** Who made a change. Two issuers can each have an "alice", so the subject alone names nobody. */
@Embeddable
record Author(String issuer, String subject) {
    static Author of(JwtAuthenticationToken caller) {
        // Jwt.getIssuer() would throw for the partner, whose name is not a URL.
        String issuer = Objects.requireNonNull(caller.getToken().getClaimAsString("iss"));
        // The name is "sub", or the client id for a machine token without one.
        return new Author(issuer, caller.getName());
    }
}
