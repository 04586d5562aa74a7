package dev.gatehouse.test.internal.issuers;

import dev.gatehouse.test.internal.run.TokenCarrier;
import java.util.List;
import org.springframework.security.core.Authentication;

/** The starter's running configuration, in types that exist without the starter. */
public interface StarterBridge {

    /** Returns what the starter makes of the token, or throws an {@code AuthenticationException} that says why not. */
    Authentication authenticate(String token);

    /** Returns the configured token sources that apply to a request, in their order. */
    List<TokenCarrier> tokenSources(String method, String path);

    void refreshKeys();

    /** Forgets what a test left behind: always its revocations, and held keys if it changed an issuer. */
    void undo(boolean issuersChanged);
}
