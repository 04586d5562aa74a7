package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEObject;
import com.nimbusds.jose.JWSObject;
import dev.gatehouse.issuer.internal.config.Provider;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FlawTest extends IssuerFixture {
    private static final Caller ALICE = Caller.user("alice").roles("author");
    private static final long HOUR = 3600;

    @ParameterizedTest
    @EnumSource(Provider.class)
    void eachFlawIsTheOnlyThingWrongForEveryProvider(Provider provider) throws Exception {
        TestIssuer issuer = provider == Provider.PLAIN ? issuer() : issuer(builder -> builder.provider(provider.id()));

        assertEachFlawAlone(issuer, ALICE, provider == Provider.COGNITO ? "client_id" : "aud");
    }

    @ParameterizedTest
    @ValueSource(strings = {"RS256", "EdDSA", "HS256"})
    void eachFlawIsTheOnlyThingWrongForEveryKindOfKey(String algorithm) throws Exception {
        assertEachFlawAlone(issuerSigningWith(algorithm), ALICE, "aud");
    }

    @Test
    void theCallersOwnClaimsDoNotMendAFlaw() throws Exception {
        TestIssuer issuer = issuer();
        long now = clock.seconds();
        Caller copied = ALICE.claims(
                Map.of("iss", issuer.issuerUri(), "aud", "posts-api", "iat", now, "nbf", now, "exp", now + HOUR));

        assertEachFlawAlone(issuer, copied, "aud");
    }

    @Test
    void opaqueTokensShowTheWrongValueOrAreInactive() {
        TestIssuer issuer = issuer();
        for (Flaw flaw : Flaw.values()) {
            Map<String, Object> reply =
                    Http.introspect(issuer, issuer.issue(ALICE.opaque().flaw(flaw)));
            switch (flaw) {
                case WRONG_AUDIENCE ->
                    assertThat(reply).containsEntry("aud", "wrong-audience").containsEntry("iss", issuer.issuerUri());
                case WRONG_ISSUER ->
                    assertThat(reply)
                            .containsEntry("aud", "posts-api")
                            .containsEntry("iss", "https://wrong-issuer.invalid");
                default -> assertThat(reply).as(flaw.name()).isEqualTo(Map.of("active", false));
            }
        }
    }

    private void assertEachFlawAlone(TestIssuer issuer, Caller caller, String audienceClaim) throws Exception {
        assertThat(wrongWith(issuer, issuer.issue(caller), audienceClaim)).isEmpty();
        for (Flaw flaw : Flaw.values()) {
            assertThat(wrongWith(issuer, issuer.issue(caller.flaw(flaw)), audienceClaim))
                    .containsExactly(flaw);
        }
    }

    /** Makes every check, with an hour of skew, and lists those that fail. */
    private List<Flaw> wrongWith(TestIssuer issuer, String token, String audienceClaim) throws Exception {
        JOSEObject parsed = JOSEObject.parse(token);
        Map<String, Object> claims = parsed.getPayload().toJSONObject();
        long now = clock.seconds();
        long expiry = (Long) claims.get("exp");
        long start = (Long) claims.getOrDefault("nbf", claims.get("iat"));
        assertThat((Long) claims.get("iat")).isLessThan(expiry).isLessThanOrEqualTo(now);
        assertThat(start).isLessThan(expiry);

        List<Flaw> wrong = new ArrayList<>();
        if (expiry < now - HOUR) {
            wrong.add(Flaw.EXPIRED);
        }
        if (start > now + HOUR) {
            wrong.add(Flaw.NOT_YET_VALID);
        }
        if (!List.of("posts-api", List.of("posts-api")).contains(claims.get(audienceClaim))) {
            wrong.add(Flaw.WRONG_AUDIENCE);
        }
        if (!issuer.issuerUri().equals(claims.get("iss"))) {
            wrong.add(Flaw.WRONG_ISSUER);
        }
        if (!(parsed instanceof JWSObject signed)) {
            wrong.add(Flaw.UNSIGNED);
        } else if (!Signatures.verify(issuer, token)) {
            String key = signed.getHeader().getKeyID();
            wrong.add(
                    key != null && Http.keys(issuer).getKeyByKeyId(key) == null
                            ? Flaw.UNKNOWN_KEY
                            : Flaw.BAD_SIGNATURE);
        }
        return wrong;
    }
}
