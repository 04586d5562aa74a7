package dev.gatehouse.spring.internal.gate;

import dev.gatehouse.spring.RefusalResponse;
import org.springframework.security.core.Authentication;

/** What became of a request's token. */
public sealed interface Admission {

    record Admitted(Authentication authentication) implements Admission {}

    /** A bad token on a public route: the request goes on as an anonymous one. */
    record Ignored() implements Admission {}

    record Refused(RefusalResponse response) implements Admission {}
}
