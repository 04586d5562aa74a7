package dev.gatehouse.core.internal.issuer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.crypto.impl.HMAC;
import dev.gatehouse.core.internal.introspection.Introspector;
import dev.gatehouse.core.internal.keys.KeyFiles;
import dev.gatehouse.core.internal.keys.KeySet;
import dev.gatehouse.core.internal.keys.KeySource;
import dev.gatehouse.core.internal.keys.RemoteKeys;
import dev.gatehouse.core.internal.keys.VerificationKey;
import dev.gatehouse.core.internal.provider.Preset;
import dev.gatehouse.core.internal.remote.Addresses;
import dev.gatehouse.core.internal.remote.Discovery;
import dev.gatehouse.core.internal.remote.Endpoint;
import dev.gatehouse.core.internal.remote.IssuerClient;
import dev.gatehouse.core.internal.support.Allowance;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.core.internal.token.Decrypter;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks where one issuer's keys and introspection replies come from, and opens those sources. */
final class Sources {
    private static final List<String> HMAC = List.of("HS256", "HS384", "HS512");
    private static final List<String> ASYMMETRIC = List.of(
            "RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA", "Ed25519",
            "Ed448");

    private final IssuerSettings settings;
    private final Surroundings around;
    private final String issuerUri;
    private final IssuerClient client;
    private final @Nullable String jwkSetUri;
    private final @Nullable String discoveryUri;
    private final @Nullable List<VerificationKey> fixedKeys;
    /** True where the issuer may never sign a JWT, so that missing keys are no fault. */
    private final boolean keysOnDemand;

    private final boolean hasKeys;

    Sources(IssuerSettings settings, String issuerUri, Surroundings around) {
        this.settings = settings;
        this.around = around;
        this.issuerUri = issuerUri;
        this.client = new IssuerClient(
                settings.name,
                around.transport(),
                settings.trust,
                around.timing().timeout(),
                around.listener());
        boolean named = requireAtMostOneSource();
        IssuerSettings.Introspection introspection = settings.introspection;
        Preset preset = settings.preset();
        this.discoveryUri = settings.discoveryUri != null
                ? address("discovery-uri", settings.discoveryUri)
                : preset.discoveryUri(issuerUri);
        this.jwkSetUri = settings.jwkSetUri != null
                ? address("jwk-set-uri", settings.jwkSetUri)
                : named ? null : preset.jwkSetUri(issuerUri);
        this.fixedKeys = readFixedKeys();
        this.keysOnDemand = introspection != null && (!named || introspection.jwts);
        this.hasKeys = introspection == null || named || (Addresses.isHttp(issuerUri) && !introspection.everyToken);
        String mistake = preset.mistakeIn(issuerUri, !named);
        if (mistake != null) {
            throw settings.mistake("issuer-uri", mistake);
        }
        if (hasKeys && !named && jwkSetUri == null) {
            requireDiscoverable("Give jwk-set-uri, discovery-uri, public-key-location or secret.");
        }
    }

    private boolean requireAtMostOneSource() {
        Map<String, @Nullable Object> sources = new LinkedHashMap<>();
        sources.put("discovery-uri", settings.discoveryUri);
        sources.put("jwk-set-uri", settings.jwkSetUri);
        sources.put("public-key-location", settings.publicKey);
        sources.put("secret", settings.secret);
        sources.values().removeIf(Objects::isNull);
        List<String> given = List.copyOf(sources.keySet());
        if (given.size() > 1) {
            throw settings.mistake(
                    given.get(1),
                    "Keys can come from one source only, and " + given.get(0) + " is set too. Remove one.");
        }
        return !given.isEmpty();
    }

    private void requireDiscoverable(String otherwise) {
        if (discoveryUri != null) {
            return;
        }
        if (!Addresses.isHttp(issuerUri) || issuerUri.contains("?") || issuerUri.contains("#")) {
            throw settings.mistake("issuer-uri", "This is not an address at which discovery can start. " + otherwise);
        }
        address("issuer-uri", issuerUri);
    }

    private String address(String setting, String text) {
        // A test need not know an address that its stand-in replaces.
        if (settings.standIn != null && IssuerSettings.isUnresolved(text)) {
            return text;
        }
        if (settings.resolved(setting, text).contains(TenantTemplate.PLACEHOLDER)
                && !issuerUri.contains(TenantTemplate.PLACEHOLDER)) {
            throw settings.mistake(
                    setting, "It holds {tenant}, and issuer-uri does not. Put it in both or in neither.");
        }
        SettingException.blaming(
                settings.key(setting), () -> Addresses.check(TenantTemplate.sample(text), settings.allowPlainHttp));
        return text;
    }

    private @Nullable List<VerificationKey> readFixedKeys() {
        IssuerSettings.StandIn standIn = settings.standIn;
        String secret = settings.secret;
        Supplier<byte[]> publicKey = settings.publicKey;
        if (secret != null) {
            return SettingException.blaming(
                    settings.key("secret"),
                    () -> List.of(VerificationKey.ofSecret(
                            standIn != null
                                    ? requireNonNull(standIn.secret()).getBytes(UTF_8)
                                    : secretBytes(settings.resolved("secret", secret)))));
        }
        if (settings.secretIsBase64) {
            throw settings.mistake("secret-encoding", "There is no secret to decode. Set secret, or remove this key.");
        }
        return publicKey == null || standIn != null
                ? null
                : SettingException.blaming(
                        settings.key("public-key-location"), () -> KeyFiles.publicKeys(publicKey.get()));
    }

    private byte[] secretBytes(String secret) {
        if (secret.contains("-----BEGIN")) {
            throw new IllegalArgumentException(
                    "This is a PEM key, and whoever knows a public key could sign with it as a secret. Use public-key-location.");
        }
        if (!settings.secretIsBase64) {
            return secret.getBytes(UTF_8);
        }
        try {
            return Base64.getDecoder()
                    .decode(secret.replaceAll("\\s", "").replace('-', '+').replace('_', '/'));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("The secret is not base64. Correct it, or set secret-encoding: text.");
        }
    }

    /** Returns the algorithms that a token may name. Its key narrows them further. */
    Set<String> algorithms() {
        List<String> possible = settings.secret != null ? HMAC : ASYMMETRIC;
        if (fixedKeys != null) {
            List<VerificationKey> keys = fixedKeys;
            possible = possible.stream()
                    .filter(name ->
                            keys.stream().anyMatch(key -> key.algorithms().contains(JWSAlgorithm.parse(name))))
                    .toList();
        }
        if (!possible.containsAll(settings.algorithms)) {
            throw settings.mistake(
                    "algorithms",
                    "This issuer's keys allow only " + String.join(", ", possible)
                            + ". HS needs a secret that is as long as its hash; the others need public keys.");
        }
        return new LinkedHashSet<>(settings.algorithms.isEmpty() ? possible : settings.algorithms);
    }

    /** Returns every address that a tenant is written into. */
    List<String> addresses() {
        return Stream.of(issuerUri, jwkSetUri, discoveryUri)
                .filter(Objects::nonNull)
                .toList();
    }

    /** Returns whether each tenant has keys of its own. */
    boolean arePerTenant() {
        String address = jwkSetUri != null ? jwkSetUri : Objects.requireNonNullElse(discoveryUri, issuerUri);
        return fixedKeys == null && settings.standIn == null && address.contains(TenantTemplate.PLACEHOLDER);
    }

    @Nullable
    KeySource keys(@Nullable String tenant, boolean preload) {
        if (fixedKeys != null) {
            return new KeySet(settings.name, fixedKeys);
        }
        if (!hasKeys) {
            return null;
        }
        IssuerSettings.StandIn standIn = settings.standIn;
        Endpoint endpoint;
        if (standIn != null) {
            endpoint = Endpoint.at(standIn.jwkSetUri());
        } else if (jwkSetUri != null) {
            endpoint = Endpoint.at(URI.create(TenantTemplate.fill(jwkSetUri, tenant)));
        } else {
            endpoint = discovery("jwks_uri", tenant);
        }
        return new RemoteKeys(
                settings.name,
                endpoint,
                client,
                around.timing(),
                around.clock(),
                around.log(),
                preload && !keysOnDemand);
    }

    private Discovery discovery(String member, @Nullable String tenant) {
        List<String> names = new ArrayList<>(settings.preset().spellings(TenantTemplate.fill(issuerUri, tenant)));
        // How Entra ID's document for all tenants writes it.
        names.add(TenantTemplate.fill(issuerUri, "{tenantid}"));
        URI document = discoveryUri == null ? null : URI.create(TenantTemplate.fill(discoveryUri, tenant));
        return new Discovery(
                client,
                new Discovery.Target(names, document, settings.allowPlainHttp),
                member,
                new Allowance(1, around.timing().cooldown(), around.clock()));
    }

    @Nullable
    Introspector introspector() {
        IssuerSettings.Introspection introspection = settings.introspection;
        if (introspection == null) {
            return null;
        }
        if (issuerUri.contains(TenantTemplate.PLACEHOLDER)) {
            throw settings.mistake(
                    "introspection.client-id",
                    "An opaque token does not show its tenant. Configure one issuer per tenant, each with a token-prefix.");
        }
        if (introspection.cacheTtl.isNegative() || introspection.cacheTtl.compareTo(Duration.ofDays(1)) > 0) {
            throw settings.mistake("introspection.cache-ttl", "Give a time from 0s to 24h.");
        }
        String clientId = credential("introspection.client-id", introspection.clientId);
        String clientSecret = credential("introspection.client-secret", introspection.clientSecret);
        String uri = introspection.uri == null ? null : address("introspection.uri", introspection.uri);
        if (uri == null) {
            requireDiscoverable("Give introspection.uri.");
        }
        IssuerSettings.StandIn standIn = settings.standIn;
        Endpoint endpoint = standIn != null
                ? Endpoint.at(standIn.introspectionUri())
                : uri != null ? Endpoint.at(URI.create(uri)) : discovery("introspection_endpoint", null);
        return new Introspector(
                settings.name,
                endpoint,
                client,
                clientId,
                clientSecret,
                around.clock(),
                around.timing().cooldown());
    }

    private String credential(String setting, @Nullable String value) {
        if (value == null) {
            throw settings.mistake(
                    setting,
                    "It is missing. Introspection needs this API's own client-id and client-secret at the issuer.");
        }
        return settings.standIn != null ? "stand-in" : settings.resolved(setting, value);
    }

    @Nullable
    Decrypter decrypter() {
        Supplier<byte[]> file = settings.decryptionKey;
        IssuerSettings.StandIn standIn = settings.standIn;
        if (file == null) {
            return null;
        }
        return SettingException.blaming(
                settings.key("decryption-key-location"),
                () -> new Decrypter(KeyFiles.privateKey(
                        standIn != null
                                ? requireNonNull(standIn.decryptionKey()).getBytes(UTF_8)
                                : file.get())));
    }

    /** Says where keys come from, with no secret in it. */
    String describe() {
        if (settings.secret != null || settings.publicKey != null || !hasKeys) {
            return settings.secret != null ? "secret" : hasKeys ? "public-key-location" : "none";
        }
        String address = jwkSetUri != null ? jwkSetUri : Objects.requireNonNullElse(discoveryUri, issuerUri);
        return (jwkSetUri != null ? "jwk-set-uri " : "discovery ") + address.replaceFirst("\\?.*", "?******");
    }
}
