package dev.gatehouse.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TenantsTest extends VerifierFixture {
    private static final Signer ACME = Signer.ec("key");
    private static final Signer GLOBEX = Signer.ec("key");

    @BeforeEach
    void publishKeys() {
        main.issuerUri = ISS + "/realms/{tenant}/v2";
        main.jwkSetUri = provider().url("/{tenant}/keys");
        provider().keys("/acme/keys", ACME);
        provider().keys("/globex/keys", GLOBEX);
    }

    private String token(Signer signer, String tenant) {
        return signer.sign(claims("iss", main.issuerUri.replace("{tenant}", tenant)));
    }

    @Test
    void eachListedTenantHasItsOwnKeysLoadedAhead() {
        main.tenants = List.of("acme", "globex");
        tickAfter(0);
        assertThat(provider().targets()).containsExactlyInAnyOrder("/acme/keys", "/globex/keys");
        assertThat(outcome(token(ACME, "acme"))).isEqualTo("ok");
        assertThat(outcome(token(GLOBEX, "globex"))).isEqualTo("ok");
        assertThat(outcome(token(GLOBEX, "acme"))).isEqualTo("signature_invalid");
    }

    @Test
    void eachTenantIsDiscoveredByItself() {
        main.issuerUri = provider().url("/{tenant}");
        main.jwkSetUri = null;
        main.tenants = List.of("acme");
        provider()
                .json(
                        "/acme" + FakeProvider.OPENID,
                        Map.of(
                                "issuer",
                                provider().url("/acme"),
                                "jwks_uri",
                                provider().url("/acme/keys")));
        assertThat(outcome(token(ACME, "acme"))).isEqualTo("ok");
    }

    @Test
    void aTenantThatIsNotListedCausesNoCallWhateverAPolicySays() {
        main.tenants = List.of("acme");
        settings.tenantPolicy = (issuer, tenant) -> true;
        assertThat(refusal(token(GLOBEX, "globex")))
                .isEqualTo("tenant_not_allowed (issuer main): tenant: expected \"acme\", got \"globex\"");
        assertThat(provider().calls).isEmpty();
    }

    @Test
    void aPolicyIsAskedBeforeAnyCallAndOnEveryRequest() {
        Set<String> allowed = new HashSet<>(Set.of("main acme"));
        settings.tenantPolicy = (issuer, tenant) -> allowed.contains(issuer + " " + tenant);
        assertThat(outcome(token(GLOBEX, "globex"))).isEqualTo("tenant_not_allowed");
        assertThat(provider().calls).isEmpty();
        String token = token(ACME, "acme");
        assertThat(outcome(token)).isEqualTo("ok");
        allowed.clear();
        assertThat(outcome(token)).isEqualTo("tenant_not_allowed");
    }

    @Test
    void aPolicyThatFailsLetsNobodyIn() {
        settings.tenantPolicy = (issuer, tenant) -> {
            throw new IllegalStateException("database down");
        };
        assertThat(refusal(token(ACME, "acme")))
                .startsWith("issuer_unavailable")
                .contains("database down");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".", "..", "a/b", "a/../acme", "a?x=", "a#", "a%2f", "a@b", "a b", "é", "a\n", "-a"})
    void aTenantIsOneSafePathSegment(String tenant) {
        settings.tenantPolicy = (issuer, name) -> true;
        assertThat(outcome(token(ACME, tenant))).isEqualTo("issuer_unknown");
        assertThat(provider().calls).isEmpty();
    }

    @Test
    void theRestOfTheIssuerMustFitAndATenantHasAtMost63Characters() {
        settings.tenantPolicy = (issuer, name) -> false;
        assertThat(outcome(token(ACME, "A._-".repeat(15) + "abc"))).isEqualTo("tenant_not_allowed");
        assertThat(outcome(token(ACME, "a".repeat(64)))).isEqualTo("issuer_unknown");
        assertThat(outcome(ACME.sign(claims("iss", ISS + "/realms/acme/v3")))).isEqualTo("issuer_unknown");
        assertThat(outcome(ACME.sign(claims("iss", ISS + "/REALMS/acme/v2")))).isEqualTo("issuer_unknown");
        assertThat(outcome(ACME.sign(claims("iss", "x")))).isEqualTo("issuer_unknown");
    }

    @Test
    void aTenantThatGoesIntoAnyHostIsOneLabel() {
        main.jwkSetUri = "https://{tenant}.example.com/keys";
        settings.tenantPolicy = (issuer, name) -> false;
        assertThat(outcome(token(ACME, "acme-1"))).isEqualTo("tenant_not_allowed");
        for (String tenant : List.of("a.b", "Acme", "a_b", "a-")) {
            assertThat(outcome(token(ACME, tenant))).as(tenant).isEqualTo("issuer_unknown");
        }
    }

    @Test
    void fiftyNewTenantsASecondAreLookedUpAndOnlyGoodOnesAreRefreshed() {
        settings.tenantPolicy = (issuer, tenant) -> true;
        assertThat(outcome(token(ACME, "acme"))).isEqualTo("ok");
        IntStream.range(1, 50)
                .forEach(index -> assertThat(refusal(token(ACME, "t" + index))).endsWith("answered 404"));
        assertThat(refusal(token(GLOBEX, "globex")))
                .startsWith("issuer_unavailable")
                .contains("more than 50 new tenants");
        assertThat(outcome(token(ACME, "acme"))).isEqualTo("ok");
        clock.advanceSeconds(1);
        assertThat(outcome(token(GLOBEX, "globex"))).isEqualTo("ok");

        provider().calls.clear();
        tickAfter(300);
        assertThat(provider().targets()).containsExactlyInAnyOrder("/acme/keys", "/globex/keys");
    }

    @Test
    void tenantsThatShareKeysCostOneFetch() {
        main.jwkSetUri = provider().url("/acme/keys");
        settings.tenantPolicy = (issuer, tenant) -> true;
        IntStream.range(0, 55)
                .forEach(index -> assertThat(outcome(token(ACME, "t" + index))).isEqualTo("ok"));
        assertThat(provider().calls).hasSize(1);
    }

    @Test
    void atMost10000TenantsAreHeld() {
        settings.tenantPolicy = (issuer, tenant) -> true;
        for (int index = 0; index < 10_200; index++) {
            clock.advanceSeconds(1);
            // Refused for its algorithm, after its tenant has been opened and before any call.
            assertThat(outcome(token(Signer.HMAC, "t" + index))).isEqualTo("algorithm_not_allowed");
        }
        assertThat(verifier().issuers().all().get(0).keySources().count()).isEqualTo(10_000);
    }

    @Test
    void aTickStartsAtMost100Fetches() {
        main.tenants = IntStream.range(0, 120).mapToObj(index -> "t" + index).toList();
        tickAfter(0);
        assertThat(provider().calls).hasSize(100);
        tickAfter(1);
        assertThat(provider().calls).hasSize(120);
    }
}
