package dev.gatehouse.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.gatehouse.core.internal.issuer.IssuerSettings;
import dev.gatehouse.core.internal.support.Failures;
import dev.gatehouse.core.internal.support.RefusedException;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.core.internal.support.UnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.ExtendWith;

/** A verifier with one issuer, "main", whose settings a test changes before it first verifies. */
@ExtendWith(SkipWhilePitLists.class)
abstract class Rig {
    static final String ISS = "https://issuer.example.com";
    static final long NOW = MovableClock.START;

    final MovableClock clock = new MovableClock();
    final VerifierSettings settings = new VerifierSettings();
    final IssuerSettings main;
    private Provider provider;
    private TokenVerifier verifier;
    private Upkeep upkeep;

    Rig() {
        settings.clock = clock;
        settings.issuers = new ArrayList<>();
        main = addIssuer("main", ISS);
    }

    final IssuerSettings addIssuer(String name, String uri) {
        IssuerSettings issuer = new IssuerSettings(name);
        issuer.issuerUri = uri;
        issuer.audiences = List.of("api");
        settings.issuers.add(issuer);
        return issuer;
    }

    @AfterEach
    void closeRig() {
        rebuild();
        if (provider != null) {
            provider.close();
        }
    }

    /** The next token meets a new verifier, made from the settings as they are then. */
    void rebuild() {
        if (verifier != null) {
            verifier.close();
            upkeep.close();
        }
        verifier = null;
    }

    Provider provider() {
        if (provider == null) {
            provider = new Provider();
        }
        return provider;
    }

    TokenVerifier verifier() {
        if (verifier == null) {
            verifier = new TokenVerifier(settings);
            upkeep = new Upkeep(verifier, clock);
        }
        return verifier;
    }

    Upkeep upkeep() {
        verifier();
        return upkeep;
    }

    void tickAfter(long seconds) {
        clock.advanceSeconds(seconds);
        upkeep().tick().join();
    }

    /** Returns good claims, with these names set to these values. */
    Map<String, Object> claims(Object... changes) {
        long now = clock.instant().getEpochSecond();
        return Signer.with(
                Map.of(
                        "iss",
                        String.valueOf(main.issuerUri),
                        "sub",
                        "alice",
                        "aud",
                        "api",
                        "iat",
                        now,
                        "exp",
                        now + 36_000),
                changes);
    }

    VerifiedToken accepted(String token) {
        return Failures.await(verifier().verify(token));
    }

    /** Returns "ok" or the refusal's code. */
    String outcome(String token) {
        return outcome(verifier().verify(token));
    }

    static String outcome(CompletableFuture<?> verification) {
        try {
            Failures.await(verification);
            return "ok";
        } catch (RefusedException e) {
            assertThat(e instanceof UnavailableException)
                    .isEqualTo(e.refusal().code().status() == 503);
            return e.refusal().code().id();
        }
    }

    /** Returns the refusal as the log has it. */
    String refusal(String token) {
        RefusedException refused = catchThrowableOfType(RefusedException.class, () -> accepted(token));
        assertThat(refused).as("a refusal").isNotNull();
        assertThat(refused.getMessage()).doesNotContain(token);
        return refused.refusal().toString();
    }

    void assertMistake(String key, String advice) {
        rebuild();
        SettingException mistake = catchThrowableOfType(SettingException.class, this::verifier);
        assertThat(mistake).as("a mistake in " + key).isNotNull().hasMessageContaining(advice);
        assertThat(mistake.key()).isEqualTo(key);
    }
}
