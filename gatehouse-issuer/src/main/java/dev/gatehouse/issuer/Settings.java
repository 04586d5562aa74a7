package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.SharedKeys;
import java.nio.file.Path;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The builder, and once {@linkplain #frozen frozen} the settings that an issuer reads. */
final class Settings implements TestIssuer.Builder, SharedKeys, Cloneable {
    private static final String UNSET = "";

    String host = "127.0.0.1";
    int port;
    Provider provider = Provider.PLAIN;

    @Nullable
    String issuerUri;

    @Nullable
    String tenant;

    List<String> audience = List.of();
    String algorithm = UNSET;
    byte @Nullable [] secret;
    Clock clock = Clock.systemUTC();
    Duration lifetime = Duration.ofHours(1);
    List<String> rolesClaim = List.of();
    Map<String, @Nullable Object> claims = Map.of();
    boolean opaque;
    String opaquePrefix = "";

    @Nullable
    PublicKey encryptionKey;

    Map<String, Client> clients = Map.of();
    Map<String, Caller> callers = Map.of();
    Map<String, String> passwords = Map.of();

    @Nullable
    KeyFile keyFile;

    @Nullable
    String keyLabel;

    private final boolean ownsServer;

    Settings() {
        ownsServer = true;
    }

    /** For an issuer that joins another's server. */
    Settings(Settings parent) {
        ownsServer = false;
        clock = parent.clock;
        keyFile = parent.keyFile;
    }

    long now() {
        return clock.instant().getEpochSecond();
    }

    /** A listed user, or else a new one with just that name. */
    Caller user(String name) {
        return callers.getOrDefault(name, Caller.user(name));
    }

    @Override
    public Settings host(String host) {
        requireOwnServer("host");
        this.host = Texts.required(host, "The host");
        return this;
    }

    @Override
    public Settings port(int port) {
        requireOwnServer("port");
        if (port < 0 || port > 65535) {
            throw new IllegalArgumentException("The port must be from 0 to 65535, not " + port);
        }
        this.port = port;
        return this;
    }

    @Override
    public Settings provider(String provider) {
        this.provider = Provider.named(provider);
        return this;
    }

    @Override
    public Settings issuerUri(String issuerUri) {
        this.issuerUri = Texts.required(issuerUri, "The issuer URI");
        return this;
    }

    @Override
    public Settings tenant(String tenant) {
        this.tenant = Texts.required(tenant, "A tenant");
        return this;
    }

    @Override
    public Settings audience(String... audience) {
        this.audience = List.of(audience);
        return this;
    }

    @Override
    public Settings algorithm(String algorithm) {
        this.algorithm = SigningKey.ALGORITHMS.stream()
                .filter(algorithm::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("Unknown algorithm '" + algorithm + "'. Use one of "
                        + String.join(", ", SigningKey.ALGORITHMS)));
        return this;
    }

    @Override
    public Settings secret(String secret) {
        return secret(secret.getBytes(UTF_8));
    }

    @Override
    public Settings secret(byte[] secret) {
        this.secret = secret.clone();
        return this;
    }

    @Override
    public Settings clock(Clock clock) {
        this.clock = Objects.requireNonNull(clock, "clock");
        return this;
    }

    @Override
    public Settings lifetime(Duration lifetime) {
        if (lifetime.toSeconds() < 1) {
            throw new IllegalArgumentException("The lifetime must be at least a second, not " + lifetime);
        }
        this.lifetime = lifetime;
        return this;
    }

    @Override
    public Settings rolesClaim(String... path) {
        rolesClaim = List.of(path);
        return this;
    }

    @Override
    public Settings claims(Map<String, ?> claims) {
        Map<String, @Nullable Object> all = new LinkedHashMap<>(this.claims);
        all.putAll(Json.copyOf(claims));
        this.claims = all;
        return this;
    }

    @Override
    public Settings opaque() {
        opaque = true;
        return this;
    }

    @Override
    public Settings opaquePrefix(String prefix) {
        if (!prefix.matches("[\\w.~+/-]*")) {
            throw new IllegalArgumentException(
                    "The prefix '" + prefix + "' may hold only letters, digits and - . _ ~ + /");
        }
        opaquePrefix = prefix;
        return this;
    }

    @Override
    public Settings encryptTo(PublicKey key) {
        if (!(key instanceof RSAPublicKey || key instanceof ECPublicKey)) {
            throw new IllegalArgumentException(
                    "Tokens can be encrypted to an RSA or EC key, not " + key.getAlgorithm());
        }
        encryptionKey = key;
        return this;
    }

    @Override
    public Settings client(String id, String secret) {
        return client(id, client -> client.secret(secret));
    }

    @Override
    public Settings client(String id, Consumer<TestIssuer.ClientBuilder> settings) {
        ClientSettings client = new ClientSettings();
        settings.accept(client);
        clients = plus(clients, id, client.build(id));
        return this;
    }

    @Override
    public Settings caller(Caller user) {
        CallerParts parts = CallerParts.of(user);
        if (parts.isMachine()) {
            throw new IllegalArgumentException("Only users can sign in. List " + parts.name() + " as a client instead");
        }
        callers = plus(callers, parts.name(), user);
        return this;
    }

    @Override
    public Settings caller(Caller user, String password) {
        caller(user);
        passwords = plus(passwords, CallerParts.of(user).name(), Texts.required(password, "A password"));
        return this;
    }

    @Override
    public Settings keyFile(Path file) {
        requireOwnServer("keyFile");
        keyFile = new KeyFile(file);
        return this;
    }

    @Override
    public void shareKeys(String label) {
        keyLabel = label;
    }

    @Override
    public TestIssuer start() {
        requireOwnServer("start");
        Settings settings = frozen();
        if (secret == null && keyFile == null) {
            KeyPairs.prepare(settings.algorithm);
        }
        Server server = new Server(host, port);
        return new TestIssuer(server, server.start(settings));
    }

    /** A checked copy that later calls to the builder do not reach. Setters replace collections, never change them. */
    Settings frozen() {
        Settings copy;
        try {
            copy = (Settings) clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
        if (algorithm.equals(UNSET)) {
            copy.algorithm = secret != null ? "HS256" : "RS256";
        }
        copy.checkSecret();
        return copy;
    }

    private void checkSecret() {
        if (SigningKey.isHmac(algorithm) != (secret != null)) {
            throw new IllegalArgumentException(
                    secret == null
                            ? algorithm + " needs a secret"
                            : "A secret signs with HS256, HS384 or HS512, not " + algorithm);
        }
        if (secret != null) {
            int needed = Integer.parseInt(algorithm.substring(2)) / Byte.SIZE;
            if (secret.length < needed) {
                throw new IllegalArgumentException(
                        algorithm + " needs a secret of at least " + needed + " bytes, not " + secret.length);
            }
        }
    }

    private static <V> Map<String, V> plus(Map<String, V> map, String key, V value) {
        Map<String, V> copy = new LinkedHashMap<>(map);
        copy.put(key, value);
        return copy;
    }

    private void requireOwnServer(String method) {
        if (!ownsServer) {
            throw new IllegalStateException(
                    "An added issuer shares a running server, so " + method + "() does not apply");
        }
    }
}
