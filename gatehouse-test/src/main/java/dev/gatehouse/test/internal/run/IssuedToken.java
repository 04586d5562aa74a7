package dev.gatehouse.test.internal.run;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.DpopKey;
import dev.gatehouse.issuer.internal.CallerParts;
import java.net.URI;
import java.time.Clock;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;

/** A minted token, and how to put it on a request. */
public final class IssuedToken {
    public static final String PROOF_HEADER = "DPoP";

    private final String token;
    private final Caller caller;
    private final @Nullable DpopKey key;
    private final Clock clock;
    private final long mintedAt;

    public IssuedToken(String token, Caller caller, @Nullable DpopKey key, Clock clock) {
        this.token = token;
        this.caller = caller;
        this.key = key;
        this.clock = clock;
        this.mintedAt = clock.instant().getEpochSecond();
    }

    public long mintedAt() {
        return mintedAt;
    }

    public String token() {
        return token;
    }

    public Caller caller() {
        return caller;
    }

    public boolean isBound() {
        return key != null;
    }

    public boolean isFlawed() {
        return CallerParts.of(caller).flaw() != null;
    }

    /** Returns the value of the {@code Authorization} header. */
    public String authorization() {
        return (key == null ? "Bearer " : "DPoP ") + token;
    }

    /** Sets the {@code Authorization} header and, for a bound token, a fresh proof for this request. */
    public void addTo(HttpHeaders headers, HttpMethod method, URI uri) {
        headers.set(HttpHeaders.AUTHORIZATION, authorization());
        if (key != null) {
            String withoutQuery = uri.toString().split("[?#]", 2)[0];
            headers.set(PROOF_HEADER, key.proof(method.name(), withoutQuery, token, clock.instant()));
        }
    }

    @Override
    public String toString() {
        return "the token of " + caller;
    }
}
