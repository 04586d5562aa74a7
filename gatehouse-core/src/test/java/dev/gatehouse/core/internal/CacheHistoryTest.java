package dev.gatehouse.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.core.internal.revocation.Revocation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;

/** The cache must never change an answer, whatever has happened before. */
class CacheHistoryTest {
    private static final List<Signer> KEYS =
            IntStream.range(0, 3).mapToObj(index -> Signer.ec("k" + index)).toList();

    enum Event {
        ISSUE,
        ISSUE_ALTERED,
        SECONDS_PASS,
        HOURS_PASS,
        ROTATE,
        WITHDRAW,
        OUTAGE_TOGGLES,
        REFRESH,
        REVOKE,
        TENANT_TOGGLES
    }

    @Provide
    Arbitrary<List<Event>> histories() {
        return Arbitraries.of(Event.class).list().ofMinSize(8).ofMaxSize(20);
    }

    @Property(seed = "7", tries = 20)
    void answersAreTheSameWithTheCacheOnAndOff(@ForAll("histories") List<Event> history) {
        List<String> uncached = new Run(0).answersTo(history);
        assertThat(new Run(1 << 20).answersTo(history)).isEqualTo(uncached);
        uncached.forEach(answer -> Statistics.collect(answer.replaceFirst(" .*", "")));
        Statistics.coverage(seen -> Stream.of(
                        "ok",
                        "token_expired",
                        "key_unknown",
                        "signature_invalid",
                        "token_revoked",
                        "tenant_not_allowed",
                        "issuer_unavailable")
                .forEach(answer -> seen.check(answer).count(count -> count > 0)));
    }

    private static final class Run extends VerifierFixture {
        private final List<String> tokens = new ArrayList<>();
        private final Set<Signer> published = new LinkedHashSet<>(List.of(KEYS.get(0)));
        private int signing;
        private boolean down;
        private boolean tenantAllowed = true;

        Run(long cacheBytes) {
            settings.cacheBytes = cacheBytes;
            settings.tenantPolicy = (issuer, tenant) -> tenantAllowed;
            main.issuerUri = "urn:{tenant}";
            main.jwkSetUri = provider().url("/{tenant}");
        }

        List<String> answersTo(List<Event> history) {
            List<String> answers = new ArrayList<>();
            try {
                for (Event event :
                        Stream.concat(Stream.of(Event.ISSUE), history.stream()).toList()) {
                    apply(event);
                    provider().keys("/acme", down ? new Signer[0] : published.toArray(Signer[]::new));
                    for (String token : tokens) {
                        CompletableFuture<VerifiedToken> answer = verifier().verify(token);
                        answers.add(outcome(answer) + " "
                                + answer.thenApply(VerifiedToken::authorities)
                                        .exceptionally(refused -> List.of())
                                        .join());
                    }
                }
            } finally {
                closeFixture();
            }
            return answers;
        }

        private void apply(Event event) {
            String id = "t" + tokens.size();
            switch (event) {
                case ISSUE ->
                    tokens.add(KEYS.get(signing)
                            .sign(claims(
                                    "iss",
                                    "urn:acme",
                                    "jti",
                                    id,
                                    "scope",
                                    id,
                                    "exp",
                                    clock.instant().getEpochSecond() + (tokens.size() % 2 == 0 ? 36_000 : 3600))));
                case ISSUE_ALTERED -> {
                    String[] last = tokens.get(tokens.size() - 1).split("\\.", -1);
                    tokens.add(last[0] + "."
                            + Base64URL.encode(JSONObjectUtils.toJSONString(claims("iss", "urn:acme", "scope", "all")))
                            + "." + last[2]);
                }
                case SECONDS_PASS -> clock.advanceSeconds(11);
                case HOURS_PASS -> clock.advance(Duration.ofHours(4));
                case ROTATE -> {
                    signing = (signing + 1) % KEYS.size();
                    published.add(KEYS.get(signing));
                }
                case WITHDRAW -> published.retainAll(Set.of(KEYS.get(signing)));
                case OUTAGE_TOGGLES -> down = !down;
                case REFRESH -> maintenance().refreshNow();
                case REVOKE ->
                    verifier()
                            .revocations()
                            .add(new Revocation(
                                    Revocation.Kind.TOKEN,
                                    "urn:acme",
                                    "t" + (tokens.size() - 1),
                                    clock.instant().getEpochSecond()));
                case TENANT_TOGGLES -> tenantAllowed = !tenantAllowed;
            }
        }
    }
}
