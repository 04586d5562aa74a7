package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.HMAC;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CacheTest extends VerifierFixture {

    CacheTest() {
        main.secret = Signer.SECRET;
    }

    @Test
    void onlySuccessesAreKeptAndOnlyUntilTheyExpire() {
        String token = HMAC.sign(claims("exp", NOW + 60));
        assertThat(accepted(token)).isSameAs(accepted(token));
        assertThat(outcome(HMAC.sign(claims("exp", NOW - 100)))).isEqualTo("token_expired");
        tickAfter(120);
        assertThat(verifier().cacheCounts()).isEqualTo(new TokenVerifier.CacheCounts(1, 2, 1));
        tickAfter(60);
        assertThat(verifier().cacheCounts().size()).isZero();
    }

    @Test
    void aViewIsMadeOnceAndBelongsToItsToken() {
        String token = HMAC.sign(claims());
        assertThat(accepted(token).view(String.class, VerifiedToken::name)).isEqualTo("alice");
        assertThat(accepted(token).view(String.class, again -> "made again")).isEqualTo("alice");
        assertThat(accepted(HMAC.sign(claims("sub", "bob"))).view(String.class, VerifiedToken::name))
                .isEqualTo("bob");
    }

    @Test
    void aTokenWithACachedSignatureAndAnotherPayloadIsAStranger() {
        String good = HMAC.sign(claims());
        String other = HMAC.sign(claims("sub", "admin"));
        assertThat(outcome(good)).isEqualTo("ok");
        assertThat(outcome(other.substring(0, other.lastIndexOf('.')) + good.substring(good.lastIndexOf('.'))))
                .isEqualTo("signature_invalid");
    }

    @Test
    void theBoundIsInBytesSoLargerTokensLeaveRoomForFewer() {
        settings.cacheBytes = 200_000;
        Map<Object, Long> mostThatFit =
                Map.of("x".repeat(4000), 18L, "ж".repeat(4000), 9L, Collections.nCopies(500, Map.of("k", 1)), 1L);
        mostThatFit.forEach((padding, most) -> {
            rebuild();
            IntStream.range(0, 50).forEach(index -> accepted(HMAC.sign(claims("jti", "t" + index, "pad", padding))));
            assertThat(verifier().cacheCounts().size()).isBetween((most * 3 + 3) / 4, most);
        });
    }

    @Test
    void zeroTurnsItOff() {
        settings.cacheBytes = 0;
        String token = HMAC.sign(claims());
        assertThat(accepted(token)).isNotSameAs(accepted(token));
        tickAfter(0);
        assertThat(verifier().cacheCounts()).isEqualTo(new TokenVerifier.CacheCounts(0, 2, 0));
    }
}
