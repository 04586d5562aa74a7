package dev.gatehouse.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.gatehouse.core.TenantPolicy;
import dev.gatehouse.core.internal.remote.CallListener;
import dev.gatehouse.core.internal.remote.Timing;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.support.Failures;
import dev.gatehouse.core.internal.support.RefusedException;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.core.internal.support.UnavailableException;
import dev.gatehouse.testsupport.MovableClock;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.ExtendWith;

/** A verifier with one issuer, "main", whose settings a test changes before it first verifies. */
@ExtendWith(SkipWhilePitLists.class)
abstract class VerifierFixture {
    static final String ISS = "https://issuer.example.com";
    static final long NOW = MovableClock.START;

    final MovableClock clock = new MovableClock();
    final Draft settings = new Draft();
    final IssuerDraft main;
    private FakeProvider provider;
    private TokenVerifier verifier;
    private VerifierMaintenance maintenance;

    VerifierFixture() {

        main = addIssuer("main", ISS);
    }

    final IssuerDraft addIssuer(String name, String uri) {
        IssuerDraft issuer = new IssuerDraft(name);
        issuer.issuerUri = uri;

        settings.issuers.add(issuer);
        return issuer;
    }

    @AfterEach
    void closeFixture() {
        rebuild();
        if (provider != null) {
            provider.close();
        }
    }

    /** The next token meets a new verifier, made from the settings as they are then. */
    void rebuild() {
        if (verifier != null) {
            verifier.close();
            maintenance.close();
        }
        verifier = null;
    }

    FakeProvider provider() {
        if (provider == null) {
            provider = new FakeProvider();
        }
        return provider;
    }

    TokenVerifier verifier() {
        if (verifier == null) {
            verifier = new TokenVerifier(settings.build(clock));
            maintenance = new VerifierMaintenance(verifier, clock);
        }
        return verifier;
    }

    VerifierMaintenance maintenance() {
        verifier();
        return maintenance;
    }

    void tickAfter(long seconds) {
        clock.advanceSeconds(seconds);
        maintenance().tick().join();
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

    /** The settings that all issuers share. */
    static final class Draft {
        final List<IssuerDraft> issuers = new ArrayList<>();
        Timing timing =
                new Timing(Duration.ofMinutes(5), Duration.ofSeconds(10), Duration.ofHours(6), Duration.ofSeconds(5));
        long maxTokenBytes = 24 * 1024;
        long cacheBytes = 32 * 1024 * 1024;
        RevocationList.Limits revocation = RevocationList.Limits.DEFAULT;
        TenantPolicy tenantPolicy;
        FallbackIssuers fallback;
        CallListener listener = CallListener.NONE;

        VerifierSettings build(Clock clock) {
            return new VerifierSettings(
                    issuers.stream().map(IssuerDraft::build).toList(),
                    timing,
                    maxTokenBytes,
                    cacheBytes,
                    revocation,
                    clock,
                    tenantPolicy,
                    listener,
                    fallback);
        }
    }

    /** Has the main issuer introspect at the provider's {@code /introspect}. */
    void introspects() {
        main.introspection = new IssuerDraft.IntrospectionDraft();
        main.introspection.uri = provider().url("/introspect");
        main.introspection.clientId = "api";
        main.introspection.clientSecret = "secret";
    }
}
