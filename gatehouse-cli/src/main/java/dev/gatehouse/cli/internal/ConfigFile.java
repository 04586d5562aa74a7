package dev.gatehouse.cli.internal;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.issuer.internal.PublicKeyText;
import dev.gatehouse.issuer.internal.SavedText;
import java.nio.file.Path;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The config file. Its top level is the issuer at the root, and {@code issuers} adds more. */
final class ConfigFile {
    private static final String FORMAT = "1";
    private static final List<String> ISSUER_KEYS = List.of(
            "provider",
            "issuer-uri",
            "tenant",
            "audience",
            "algorithm",
            "secret",
            "lifetime",
            "roles-claim",
            "claims",
            "opaque",
            "opaque-prefix",
            "clients",
            "callers");
    private static final List<String> FILE_KEYS = List.of("format", "key-file", "issuers");
    private static final List<String> INHERITED_KEYS = List.of("audience", "clients", "callers");
    private static final List<String> CLIENT_KEYS =
            List.of("secret", "redirect-uris", "grants", "scopes", "audience", "roles", "assertion-key");
    private static final List<String> CALLER_KEYS = List.of("password", "roles", "scopes", "tenant", "claims");

    private final Map<String, ConfigNode> top;
    private final Set<String> warnings = new LinkedHashSet<>();

    private ConfigFile(Map<String, ConfigNode> top) {
        this.top = top;
    }

    static ConfigFile none() {
        return new ConfigFile(Map.of());
    }

    static ConfigFile read(Path file, Map<String, String> environment) {
        Map<String, ConfigNode> top = ConfigNode.read(file, environment).members();
        ConfigNode format = top.get("format");
        if (format != null && !format.text().equals(FORMAT)) {
            throw format.error("The file has format " + format.text() + ", and this release reads format " + FORMAT);
        }
        List<String> known = new ArrayList<>(ISSUER_KEYS);
        known.addAll(FILE_KEYS);
        return new ConfigFile(requireKnown(top, known));
    }

    /** What is allowed but probably not meant. It is complete once the issuers are added. */
    Set<String> warnings() {
        return warnings;
    }

    /** A realm has users of its own, so the root issuer then gets no sample callers. */
    void applyTo(TestIssuer.Builder root, boolean hasRealm) {
        Map<String, ConfigNode> settings = new LinkedHashMap<>(top);
        settings.keySet().removeAll(FILE_KEYS);
        configure(root, settings, !hasRealm);
        ConfigNode keyFile = top.get("key-file");
        if (keyFile != null) {
            keyFile.atThisLine(() -> root.keyFile(beside(keyFile)));
        }
    }

    boolean namesProvider(String name) {
        ConfigNode provider = top.get("provider");
        return provider != null && provider.text().equalsIgnoreCase(name);
    }

    List<TestIssuer> addIssuersTo(TestIssuer root) {
        List<TestIssuer> added = new ArrayList<>();
        ConfigNode issuers = top.get("issuers");
        if (issuers != null) {
            issuers.members().forEach((name, issuer) -> {
                Map<String, ConfigNode> settings = new LinkedHashMap<>(top);
                settings.keySet().retainAll(INHERITED_KEYS);
                settings.putAll(requireKnown(issuer.members(), ISSUER_KEYS));
                issuer.atThisLine(() -> added.add(root.add(name, builder -> configure(builder, settings, true))));
            });
        }
        return added;
    }

    private void configure(TestIssuer.Builder issuer, Map<String, ConfigNode> settings, boolean withSamples) {
        settings.forEach((key, value) -> value.atThisLine(() -> set(issuer, key, value)));
        if (withSamples && !settings.containsKey("callers")) {
            issuer.caller(sampleCaller("alice", "Alice").roles("author", "admin"));
            issuer.caller(sampleCaller("bob", "Bob").roles("reader"));
        }
    }

    private static Caller sampleCaller(String subject, String name) {
        return Caller.user(subject)
                .claim("name", name)
                .claim("email", subject + "@example.com")
                .claim("email_verified", true);
    }

    private void set(TestIssuer.Builder issuer, String key, ConfigNode value) {
        switch (key) {
            case "provider" -> issuer.provider(value.text());
            case "issuer-uri" -> issuer.issuerUri(value.text());
            case "tenant" -> issuer.tenant(value.text());
            case "audience" -> issuer.audience(names(value));
            case "algorithm" -> issuer.algorithm(value.text());
            case "secret" -> issuer.secret(value.text());
            case "lifetime" -> issuer.lifetime(Durations.parse(value.text()));
            case "roles-claim" -> issuer.rolesClaim(value.claimPath());
            case "claims" -> issuer.claims(value.claims());
            case "opaque-prefix" -> issuer.opaquePrefix(value.text());
            case "opaque" -> {
                if (value.flag()) {
                    issuer.opaque();
                }
            }
            case "clients" ->
                value.members().forEach((id, client) -> issuer.client(id, builder -> configureClient(builder, client)));
            case "callers" ->
                value.members().forEach((name, caller) -> caller.atThisLine(() -> addCaller(issuer, name, caller)));
            default -> throw new IllegalStateException(key);
        }
    }

    private void configureClient(TestIssuer.ClientBuilder client, ConfigNode settings) {
        requireKnown(settings.members(), CLIENT_KEYS)
                .forEach((key, value) -> value.atThisLine(() -> {
                    switch (key) {
                        case "secret" -> client.secret(value.text());
                        case "redirect-uris" -> client.redirectUris(value.texts());
                        case "grants" -> client.grants(limit(value));
                        case "scopes" -> client.scopes(limit(value));
                        case "audience" -> client.audience(limit(value));
                        case "roles" -> client.roles(names(value));
                        case "assertion-key" -> client.assertionKeys(publicKeys(beside(value)));
                        default -> throw new IllegalStateException(key);
                    }
                }));
    }

    private void addCaller(TestIssuer.Builder issuer, String name, ConfigNode node) {
        Map<String, ConfigNode> settings = requireKnown(node.members(), CALLER_KEYS);
        ConfigNode password = settings.remove("password");
        Caller caller = Caller.user(name);
        for (Map.Entry<String, ConfigNode> setting : settings.entrySet()) {
            ConfigNode value = setting.getValue();
            caller = switch (setting.getKey()) {
                case "roles" -> caller.roles(names(value));
                case "scopes" -> caller.scopes(limit(value));
                case "tenant" -> caller.tenant(value.text());
                case "claims" -> caller.claims(value.claims());
                default -> throw new IllegalStateException(setting.getKey());
            };
        }
        if (password == null) {
            issuer.caller(caller);
        } else {
            issuer.caller(caller, password.text());
        }
    }

    /** An empty list reads as "none", but would lift the limit. */
    private static String[] limit(ConfigNode value) {
        String[] allowed = value.texts();
        if (allowed.length == 0) {
            throw value.error("The list is empty. Name what is allowed, or leave the key out to allow any");
        }
        return allowed;
    }

    /** A misspelt key must not pass: with "secert", a client would be public. */
    private static Map<String, ConfigNode> requireKnown(Map<String, ConfigNode> settings, List<String> known) {
        settings.forEach((key, value) -> {
            if (!known.contains(key)) {
                throw value.error("Unknown key. The keys here are " + String.join(", ", known));
            }
        });
        return settings;
    }

    /** The sign-in page takes roles with spaces between them, so people write that here too. */
    private String[] names(ConfigNode value) {
        if (value.hasUnquotedSpace()) {
            warnings.add(
                    value.located(
                            "A name has a space in it, and is read as one name. Write [first, second] for two, or put the one in quotes"));
        }
        return value.texts();
    }

    private static PublicKey[] publicKeys(Path file) {
        return PublicKeyText.read(SavedText.read(file), file.toString()).toArray(PublicKey[]::new);
    }

    /** A path in the file is relative to the file, wherever the command runs. */
    private static Path beside(ConfigNode value) {
        return value.file().resolveSibling(value.text());
    }
}
