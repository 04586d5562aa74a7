package dev.gatehouse.spring.internal.access;

import dev.gatehouse.spring.RefusalResponse;
import org.springframework.security.core.Authentication;

/** What became of a request's token. */
public sealed interface AuthenticationOutcome {

    record Authenticated(Authentication authentication) implements AuthenticationOutcome {}

    /** A bad token on a public route: the request goes on as an anonymous one. */
    record Ignored() implements AuthenticationOutcome {}

    record Refused(RefusalResponse response) implements AuthenticationOutcome {}
}
