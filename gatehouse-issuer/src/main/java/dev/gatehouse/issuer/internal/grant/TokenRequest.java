package dev.gatehouse.issuer.internal.grant;

import dev.gatehouse.issuer.internal.config.Provider;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.Parameters;
import org.jspecify.annotations.Nullable;

/**
 * A request to the token endpoint by a client that is known.
 *
 * @param dpopKey the thumbprint of the key that signed its DPoP proof
 */
public record TokenRequest(
        Provider provider,
        EndpointRequest http,
        RegisteredClient client,
        Parameters parameters,
        @Nullable String dpopKey) {}
