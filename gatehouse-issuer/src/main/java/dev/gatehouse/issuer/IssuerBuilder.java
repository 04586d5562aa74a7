package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.SharedKeys;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.Provider;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.key.KeyPairs;
import dev.gatehouse.issuer.internal.key.SigningKey;
import dev.gatehouse.issuer.internal.realm.KeycloakRealm;
import dev.gatehouse.issuer.internal.realm.RealmClient;
import dev.gatehouse.issuer.internal.realm.RealmFile;
import dev.gatehouse.issuer.internal.server.IssuerServer;
import java.nio.file.Path;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.crypto.spec.SecretKeySpec;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The one {@link TestIssuer.Builder}. It checks each value as it is given. */
final class IssuerBuilder implements TestIssuer.Builder, SharedKeys, KeycloakRealm.Receiver {
    private final Map<String, @Nullable Object> claims = new LinkedHashMap<>();
    private final Map<String, RegisteredClient> clients = new LinkedHashMap<>();
    private final Map<String, Caller> callers = new LinkedHashMap<>();
    private final Map<String, String> passwords = new LinkedHashMap<>();
    private final boolean ownsServer;
    private String host = "127.0.0.1";
    private int port;
    private Provider provider = Provider.PLAIN;
    private List<String> audience = List.of();
    private Clock clock = Clock.systemUTC();

    private List<String> rolesClaim = List.of();
    private boolean opaque;
    private String opaquePrefix = "";
    private @Nullable String issuerUri;
    private @Nullable String tenant;
    private @Nullable String algorithm;
    private byte @Nullable [] secret;
    private @Nullable PublicKey encryptionKey;
    private @Nullable Path keyFile;
    private @Nullable String keyLabel;
    private @Nullable Duration lifetime;
    private @Nullable KeycloakRealm realm;
    private @Nullable SSLContext tls;

    IssuerBuilder() {
        ownsServer = true;
    }

    /** For an issuer that joins another's server. */
    IssuerBuilder(Clock clock) {
        ownsServer = false;
        this.clock = clock;
    }

    @Override
    public IssuerBuilder host(String host) {
        requireOwnServer("host");
        this.host = Texts.required(host, "The host");
        return this;
    }

    @Override
    public IssuerBuilder port(int port) {
        requireOwnServer("port");
        if (port < 0 || port > 65535) {
            throw new IllegalArgumentException("The port must be from 0 to 65535, not " + port);
        }
        this.port = port;
        return this;
    }

    @Override
    public IssuerBuilder provider(String provider) {
        this.provider = Provider.named(provider);
        return this;
    }

    @Override
    public IssuerBuilder issuerUri(String issuerUri) {
        this.issuerUri = Texts.required(issuerUri, "The issuer URI");
        return this;
    }

    @Override
    public IssuerBuilder tenant(String tenant) {
        this.tenant = Texts.required(tenant, "A tenant");
        return this;
    }

    @Override
    public IssuerBuilder audience(String... audience) {
        this.audience = List.of(audience);
        return this;
    }

    @Override
    public IssuerBuilder algorithm(String algorithm) {
        this.algorithm = SigningKey.ALGORITHMS.stream()
                .filter(algorithm::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("Unknown algorithm '" + algorithm + "'. Use one of "
                        + String.join(", ", SigningKey.ALGORITHMS)));
        return this;
    }

    @Override
    public IssuerBuilder secret(String secret) {
        return secret(secret.getBytes(UTF_8));
    }

    @Override
    public IssuerBuilder secret(byte[] secret) {
        this.secret = secret.clone();
        return this;
    }

    @Override
    public IssuerBuilder clock(Clock clock) {
        this.clock = Objects.requireNonNull(clock, "clock");
        return this;
    }

    @Override
    public IssuerBuilder lifetime(Duration lifetime) {
        if (lifetime.toSeconds() < 1) {
            throw new IllegalArgumentException("The lifetime must be at least a second, not " + lifetime);
        }
        this.lifetime = lifetime;
        return this;
    }

    @Override
    public IssuerBuilder rolesClaim(String... path) {
        rolesClaim = List.of(path);
        return this;
    }

    @Override
    public IssuerBuilder claims(Map<String, ?> claims) {
        this.claims.putAll(JsonValues.copyOf(claims));
        return this;
    }

    @Override
    public IssuerBuilder opaque() {
        opaque = true;
        return this;
    }

    @Override
    public IssuerBuilder opaquePrefix(String prefix) {
        if (!prefix.matches("[\\w.~+/-]*")) {
            throw new IllegalArgumentException(
                    "The prefix '" + prefix + "' may hold only letters, digits and - . _ ~ + /");
        }
        opaquePrefix = prefix;
        return this;
    }

    @Override
    public IssuerBuilder encryptTo(PublicKey key) {
        if (!(key instanceof RSAPublicKey || key instanceof ECPublicKey)) {
            throw new IllegalArgumentException(
                    "Tokens can be encrypted to an RSA or EC key, not " + key.getAlgorithm());
        }
        encryptionKey = key;
        return this;
    }

    @Override
    public IssuerBuilder client(String id, String secret) {
        return client(id, client -> client.secret(secret));
    }

    @Override
    public IssuerBuilder client(String id, Consumer<TestIssuer.ClientBuilder> settings) {
        RegisteredClientBuilder client = new RegisteredClientBuilder();
        settings.accept(client);
        clients.put(id, client.build(id));
        return this;
    }

    @Override
    public IssuerBuilder caller(Caller user) {
        CallerParts parts = CallerParts.of(user);
        if (parts.isMachine()) {
            throw new IllegalArgumentException("Only users can sign in. List " + parts.name() + " as a client instead");
        }
        callers.put(parts.name(), user);
        return this;
    }

    @Override
    public IssuerBuilder caller(Caller user, String password) {
        caller(user);
        passwords.put(CallerParts.of(user).name(), Texts.required(password, "A password"));
        return this;
    }

    @Override
    public IssuerBuilder keyFile(Path file) {
        requireOwnServer("keyFile");
        keyFile = file;
        return this;
    }

    @Override
    public IssuerBuilder realm(Path file) {
        KeycloakRealm read = RealmFile.read(file, System::getenv);
        for (String warning : read.warnings()) {
            System.getLogger(TestIssuer.class.getName()).log(System.Logger.Level.WARNING, file + ": " + warning);
        }
        realm = read;
        return this;
    }

    @Override
    public void useRealm(KeycloakRealm realm) {
        this.realm = realm;
        audience = List.of();
        claims.clear();
    }

    @Override
    public @Nullable String givenIssuerUri() {
        return issuerUri;
    }

    @Override
    public IssuerBuilder tls(SSLContext context) {
        requireOwnServer("tls");
        tls = Objects.requireNonNull(context, "context");
        return this;
    }

    @Override
    public void shareKeys(String label) {
        keyLabel = label;
    }

    @Override
    public TestIssuer start() {
        requireOwnServer("start");
        IssuerConfig config = build();
        if (secret == null && keyFile == null) {
            KeyPairs.prepare(config.algorithm());
        }
        IssuerServer server = new IssuerServer(host, port, tls, keyFile);
        return new TestIssuer(server, server.start(config));
    }

    /** A checked copy that later calls to the builder do not reach. */
    IssuerConfig build() {
        String signing = algorithm != null ? algorithm : secret != null ? "HS256" : usualAlgorithm();
        checkSecret(signing);
        return new IssuerConfig(
                realm != null ? Provider.KEYCLOAK : provider,
                issuerUri,
                tenant,
                audience,
                signing,
                secret == null ? null : new SecretKeySpec(secret, "MAC"),
                keyLabel,
                clock,
                lifetime,
                rolesClaim,
                copy(claims),
                opaque,
                opaquePrefix,
                encryptionKey,
                realm != null ? clientsOf(realm) : copy(clients),
                copy(callers),
                copy(passwords),
                realm);
    }

    private String usualAlgorithm() {
        String ofRealm = realm == null ? "" : realm.algorithm();
        return SigningKey.ALGORITHMS.contains(ofRealm) && !SigningKey.isHmac(ofRealm) ? ofRealm : "RS256";
    }

    private Map<String, RegisteredClient> clientsOf(KeycloakRealm realm) {
        if (provider != Provider.PLAIN && provider != Provider.KEYCLOAK) {
            throw new IllegalArgumentException(
                    "A realm file gives Keycloak's tokens, and not those of " + provider.id());
        }
        if (!clients.isEmpty()) {
            throw new IllegalArgumentException("A realm file has its own clients. Add " + clients.keySet() + " to it");
        }
        return realm.clients().stream().collect(Collectors.toUnmodifiableMap(RealmClient::id, RegisteredClient::of));
    }

    private void checkSecret(String algorithm) {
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

    private static <V extends @Nullable Object> Map<String, V> copy(Map<String, V> map) {
        return Collections.unmodifiableMap(new LinkedHashMap<>(map));
    }

    private void requireOwnServer(String method) {
        if (!ownsServer) {
            throw new IllegalStateException(
                    "An added issuer shares a running server, so " + method + "() does not apply");
        }
    }
}
