package dev.gatehouse.core.internal.remote;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.URI;
import java.util.concurrent.CompletableFuture;

/** An address of an issuer, given outright or found by discovery. */
@FunctionalInterface
public interface IssuerEndpoint {

    CompletableFuture<URI> address();

    /** Says that a call to the address failed, so it may have moved. */
    default void failed() {}

    static IssuerEndpoint at(URI address) {
        return () -> completedFuture(address);
    }
}
