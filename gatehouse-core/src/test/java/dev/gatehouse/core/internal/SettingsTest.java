package dev.gatehouse.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.issuer.IssuerOptions;
import dev.gatehouse.core.internal.issuer.IssuerSettings;
import dev.gatehouse.core.internal.remote.Timing;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.support.SettingException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SettingsTest extends VerifierFixture {

    private static Arguments mistake(String key, String advice, Consumer<IssuerDraft> change) {
        return arguments(key, advice, change);
    }

    private static Consumer<IssuerDraft> introspecting(Consumer<IssuerDraft.IntrospectionDraft> change) {
        return issuer -> {
            issuer.introspection = new IssuerDraft.IntrospectionDraft();
            issuer.introspection.clientId = "api";
            issuer.introspection.clientSecret = "secret";
            change.accept(issuer.introspection);
        };
    }

    private static Consumer<IssuerDraft> at(String provider, String uri) {
        return issuer -> {
            issuer.provider = provider;
            issuer.issuerUri = uri;
        };
    }

    private static Consumer<IssuerDraft> secret(String secret) {
        return issuer -> issuer.secret = secret;
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                mistake("issuer-uri", "It is missing", at(null, null)),
                mistake("issuer-uri", "white space", at(null, ISS + "\n")),
                mistake("issuer-uri", "nothing resolves", at(null, "${ISSUER}")),
                mistake("issuer-uri", "discovery can start", at(null, "partner.example")),
                mistake("issuer-uri", "discovery can start", at(null, ISS + "?a")),
                mistake("issuer-uri", "discovery can start", at(null, ISS + "#a")),
                mistake("issuer-uri", "allow-plain-http", at(null, "http://keycloak:8080")),
                mistake("issuer-uri", "more than once", at(null, ISS + "/{tenant}/{tenant}")),
                mistake("issuer-uri", "only placeholder", at(null, ISS + "/{realm}")),
                mistake(
                        "issuer-uri",
                        "could choose the host",
                        at(null, "https://{tenant}/x").andThen(it -> it.secret = Signer.SECRET)),
                mistake("issuer-uri", "could choose the host", at(null, "https://example.{tenant}")),
                mistake("issuer-uri", "could choose the host", at(null, "https://example.com:{tenant}/a.b")),
                mistake("issuer-uri", "ends in a slash", at("auth0", "https://shop.eu.auth0.com")),
                mistake(
                        "issuer-uri",
                        "No token has this iss",
                        at("entra", "https://login.microsoftonline.com/common/v2.0")),
                mistake("issuer-uri", "No token has this iss", at("entra", "https://sts.windows.net/{tenant}")),
                mistake("issuer-uri", "keys per policy", at("entra-b2c", "https://shop.b2clogin.com/id/v2.0/")),
                mistake("issuer-uri", "org server", at("okta", "https://shop.okta.com")),
                mistake(
                        "issuer-uri",
                        "It is missing",
                        at("firebase", null).andThen(it -> it.audiences = List.of("a", "b"))),
                mistake("provider", "keycloak, auth0, entra", at("azure", ISS)),
                mistake("audiences", "nothing resolves", it -> it.audiences = List.of("${AUDIENCE}")),
                mistake("audiences", "is empty", it -> it.audiences = List.of(" ")),
                mistake("jwk-set-uri", "discovery-uri is set too", it -> it.jwkSetUri = it.discoveryUri = ISS),
                mistake("secret", "jwk-set-uri is set too", it -> it.secret = it.jwkSetUri = ISS),
                mistake("jwk-set-uri", "nothing resolves", it -> it.jwkSetUri = "https://${HOST}/keys"),
                mistake("jwk-set-uri", "allow-plain-http", it -> it.jwkSetUri = "http://127.0.0.1.example.com/keys"),
                mistake("jwk-set-uri", "no user or password", it -> it.jwkSetUri = "https://user:pw@example.com/keys"),
                mistake("jwk-set-uri", "starts with https://", it -> it.jwkSetUri = "ftp://example.com/keys"),
                mistake("jwk-set-uri", "a host name", it -> it.jwkSetUri = "https:///keys"),
                mistake("jwk-set-uri", "not a valid address", it -> it.jwkSetUri = "https://example.com/a b"),
                mistake("jwk-set-uri", "in both or in neither", it -> it.jwkSetUri = ISS + "/{tenant}"),
                mistake("discovery-uri", "allow-plain-http", it -> it.discoveryUri = "http://keycloak/doc"),
                mistake("secret", "has 31 bytes", it -> it.secret = "s".repeat(31)),
                mistake(
                        "secret",
                        "nothing resolves",
                        it -> it.secret = "${A_PLACEHOLDER_LONG_ENOUGH_TO_PASS_FOR_A_SECRET}"),
                mistake(
                        "secret",
                        "Use public-key-location",
                        it -> it.secret = "-----BEGIN PUBLIC KEY-----" + Signer.SECRET),
                mistake(
                        "secret",
                        "not base64",
                        secret("!".repeat(64)).andThen(it -> it.secretEncoding = IssuerOptions.SecretEncoding.BASE64)),
                mistake("secret-encoding", "no secret", it -> it.secretEncoding = IssuerOptions.SecretEncoding.BASE64),
                mistake("public-key-location", "empty or damaged", it -> it.publicKey = () -> new byte[0]),
                mistake("decryption-key-location", "PKCS#8", it -> it.decryptionKey = () -> new byte[0]),
                mistake("algorithms", "HS needs a secret", it -> it.algorithms = List.of("RS256", "HS256")),
                mistake("algorithms", "allow only", it -> it.algorithms = List.of("none")),
                mistake(
                        "algorithms",
                        "allow only HS256.",
                        secret(Signer.SECRET).andThen(it -> it.algorithms = List.of("HS512"))),
                mistake("clock-skew", "0s to 10m", it -> it.clockSkew = Duration.ofSeconds(601)),
                mistake("clock-skew", "0s to 10m", it -> it.clockSkew = Duration.ofSeconds(-1)),
                mistake("name-claims", "not a claim path", it -> it.nameClaims = List.of("a..b")),
                mistake("required-claims[a]", "at least one", it -> it.requiredClaims = Map.of("a", List.of())),
                mistake(
                        "name-claims",
                        "can edit",
                        at("supabase", ISS).andThen(it -> it.nameClaims = List.of("*.name"))),
                mistake(
                        "authorities[0].claim",
                        "can edit",
                        at("supabase", ISS)
                                .andThen(it -> it.authorities = List.of(new IssuerDraft.Mapping(
                                        "$['user_metadata'].roles", "", AuthorityMapping.LetterCase.KEEP)))),
                mistake("tenants", "TenantPolicy bean", at(null, ISS + "/{tenant}")),
                mistake("tenants", "holds no {tenant}", it -> it.tenants = List.of("acme")),
                mistake(
                        "tenants",
                        "\"a/b\" is not",
                        at(null, ISS + "/{tenant}").andThen(it -> it.tenants = List.of("a/b"))),
                mistake("introspection.client-id", "missing", introspecting(it -> it.clientId = null)),
                mistake(
                        "introspection.client-secret",
                        "nothing resolves",
                        introspecting(it -> it.clientSecret = "${SECRET}")),
                mistake("introspection.uri", "allow-plain-http", introspecting(it -> it.uri = "http://sso/introspect")),
                mistake(
                        "introspection.cache-ttl",
                        "0s to 24h",
                        introspecting(it -> it.cacheTtl = Duration.ofHours(25))),
                mistake(
                        "introspection.cache-ttl",
                        "0s to 24h",
                        introspecting(it -> it.cacheTtl = Duration.ofSeconds(-1))),
                mistake("introspection.token-prefix", "empty", introspecting(it -> it.tokenPrefix = "")),
                mistake(
                        "issuer-uri",
                        "Give introspection.uri",
                        introspecting(it -> {}).andThen(at(null, "name"))),
                mistake(
                        "introspection.client-id",
                        "does not show its tenant",
                        introspecting(it -> {}).andThen(at(null, ISS + "/{tenant}"))));
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("mistakes")
    void aMistakeNamesItsKeyAndTheFix(String key, String advice, Consumer<IssuerDraft> change) {
        change.accept(main);
        assertMistake("issuers.main." + key, advice);
    }

    @ParameterizedTest
    @CsvSource({
        "http://localhost:8080/k, false",
        "http://127.9.9.9/k, false",
        "http://[::1]/k, false",
        "http://keycloak:8080/k?a=b, true"
    })
    void plainHttpNeedsLoopbackOrAnExplicitKey(String address, boolean allowed) {
        main.jwkSetUri = address;
        main.allowPlainHttp = allowed;
        main.clockSkew = Duration.ofMinutes(10);
        assertThat(verifier().issuers().all().get(0).describeKeySource())
                .isEqualTo("jwk-set-uri " + address.replace("a=b", "******"));
    }

    @Test
    void anIssBelongsToOneIssuer() {
        IssuerDraft second = addIssuer("second", ISS);
        assertMistake("issuers.second.issuer-uri", "Issuer main already takes");
        main.issuerUri = ISS + "/acme";
        second.issuerUri = ISS + "/{tenant}";
        second.tenants = List.of("acme");
        assertMistake("issuers.second.issuer-uri", ISS + "/acme");
        main.issuerUri = second.issuerUri;
        main.tenants = List.of("globex");
        assertMistake("issuers.second.issuer-uri", "{tenant}");
    }

    @Test
    void sharedSettingsAreCheckedToo() {
        for (long size : List.of(0L, 1024 * 1024 + 1L)) {
            settings.maxTokenBytes = size;
            assertMistake("max-token-size", "at most 1MB");
        }
        settings.maxTokenBytes = 1024 * 1024;
        settings.cacheBytes = -1;
        assertMistake("cache.max-size", "0 for no cache");
        settings.cacheBytes = 0;
        settings.issuers.clear();
        assertMistake("issuers", "No issuer is configured");
    }

    @Test
    void timesMustBeSensible() {
        Duration good = Duration.ofHours(1);
        Duration longer = Duration.ofDays(366);
        Map<String, Runnable> mistakes = Map.of(
                "keys.refresh-interval", () -> new Timing(Duration.ZERO, good, longer, good),
                "keys.cooldown", () -> new Timing(good, good.negated(), longer, good),
                "keys.max-stale", () -> new Timing(good, good, good, good),
                "keys.timeout", () -> new Timing(good, good, longer, longer.plusSeconds(1)),
                "revocation.max-token-lifetime", () -> new RevocationList.Limits(Duration.ZERO, true, 1),
                "revocation.max-entries", () -> new RevocationList.Limits(good, true, 0));
        assertThatThrownBy(() -> new Timing(good, good, longer.plusSeconds(1), good))
                .hasMessageContaining("at most a year");
        mistakes.forEach((key, mistake) -> assertThat(catchThrowableOfType(SettingException.class, mistake::run)
                        .key())
                .isEqualTo(key));
    }

    @Test
    void overridesReplaceTheSourcesAndNeedNoProductionSecret() {
        URI keys = URI.create(provider().url("/keys"));
        URI replies = URI.create(provider().url("/introspect"));
        provider().keys("/keys", Signer.RSA);
        main.issuerUri = "not an address";
        provider().json("/introspect", claims("active", true));
        main.publicKey = main.decryptionKey = () -> {
            throw new AssertionError("a production key was read");
        };
        introspecting(it -> it.uri = it.clientSecret = "${UNSET}").accept(main);
        main.overrides = new IssuerSettings.SourceOverrides(
                keys, null, replies, Signer.RSA.key().toJSONString());
        IssuerDraft partner = addIssuer("partner", "partner");
        partner.secret = "${UNSET}";
        partner.overrides = new IssuerSettings.SourceOverrides(keys, Signer.SECRET, replies, null);
        assertThat(Stream.of(Signer.RSA.sign(claims()), "opaque", Signer.HMAC.sign(claims("iss", "partner")))
                        .map(this::outcome))
                .containsOnly("ok");
    }
}
