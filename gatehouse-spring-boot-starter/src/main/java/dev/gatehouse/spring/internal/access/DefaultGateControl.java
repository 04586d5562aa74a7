package dev.gatehouse.spring.internal.access;

import dev.gatehouse.core.internal.TokenVerifier;
import dev.gatehouse.core.internal.VerifierMaintenance;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.Failures;
import dev.gatehouse.core.internal.support.UnavailableException;
import dev.gatehouse.spring.internal.authentication.Authenticator;
import dev.gatehouse.spring.internal.request.TokenSources;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import dev.gatehouse.spring.internal.testsupport.TokenLocation;
import java.util.List;
import org.springframework.http.server.PathContainer;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.core.Authentication;

/** The test kit's way in. */
public final class DefaultGateControl implements GateControl {
    private final TokenVerifier verifier;
    private final VerifierMaintenance maintenance;
    private final Authenticator authenticator;
    private final TokenSources sources;

    public DefaultGateControl(
            TokenVerifier verifier,
            VerifierMaintenance maintenance,
            Authenticator authenticator,
            TokenSources sources) {
        this.verifier = verifier;
        this.maintenance = maintenance;
        this.authenticator = authenticator;
        this.sources = sources;
    }

    @Override
    public Authentication authenticate(String token) {
        try {
            return authenticator.authenticate(Failures.await(verifier.verify(token)));
        } catch (BadTokenException e) {
            throw new BadCredentialsException(e.refusal().toString(), e);
        } catch (UnavailableException e) {
            throw new AuthenticationServiceException(e.refusal().toString(), e);
        }
    }

    @Override
    public List<TokenLocation> tokenLocations(String method, String path) {
        return sources.locationsFor(method, PathContainer.parsePath(path));
    }

    @Override
    public void refreshKeys() {
        maintenance.refreshNow();
    }

    @Override
    public boolean forgetRevocations() {
        boolean any = verifier.revocations().size() > 0;
        verifier.revocations().clear();
        return any;
    }

    @Override
    public void reset() {
        maintenance.forgetEverything();
    }
}
