package dev.gatehouse.issuer;

import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.http.EndpointPaths;
import dev.gatehouse.issuer.internal.server.HostedIssuer;
import dev.gatehouse.issuer.internal.server.IssuerServer;
import java.net.URI;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;

/**
 * An OAuth 2 and OpenID Connect issuer on a free loopback port. It is not for production: it gives a token to whoever
 * asks. Keys are made afresh in each process. It is thread-safe, and its threads do not keep the JVM alive.
 *
 * <pre>{@code
 * try (TestIssuer issuer = TestIssuer.builder().provider("keycloak").audience("posts-api").start()) {
 *     // Point the app at issuer.issuerUri(), then:
 *     String token = issuer.issue(Caller.user("alice").scopes("write:posts").roles("author"));
 *
 *     issuer.rotateKey();
 *     issuer.fault(Fault.DOWN);
 * }
 * }</pre>
 */
public final class TestIssuer implements AutoCloseable {
    private final IssuerServer server;
    private final HostedIssuer issuer;

    TestIssuer(IssuerServer server, HostedIssuer issuer) {
        this.server = server;
        this.issuer = issuer;
    }

    /** Starts a plain OpenID Connect issuer that signs with RS256 and accepts any client. */
    public static TestIssuer start() {
        return builder().start();
    }

    /** Begins an issuer with other settings. */
    public static Builder builder() {
        return new IssuerBuilder();
    }

    /**
     * Adds an issuer with its own keys at {@code url()/name}. Of this one's settings it takes the clock and the key file.
     *
     * @param name letters, digits and {@code - . _ ~}
     */
    public TestIssuer add(String name, Consumer<Builder> settings) {
        if (!name.matches("\\w[\\w.~-]*")) {
            throw new IllegalArgumentException(
                    "The issuer name '" + name + "' must start with a letter or digit and hold only those and - . _ ~");
        }
        IssuerBuilder builder = new IssuerBuilder(issuer.config.clock());
        settings.accept(builder);
        return new TestIssuer(server, server.mount(issuer.path + "/" + name, builder.build()));
    }

    /** The {@code iss} of its tokens, with any {@code {tenant}} unfilled. By default {@link #url()}, and a realm's path. */
    public String issuerUri() {
        return issuer.issuerUri.template();
    }

    /** Where it listens, with no slash at the end. */
    public URI url() {
        return URI.create(issuer.url);
    }

    /** The address of its OpenID discovery document. */
    public URI discoveryUri() {
        return uri(Endpoint.DISCOVERY);
    }

    /** The address of its key set. */
    public URI jwkSetUri() {
        return uri(Endpoint.JWKS);
    }

    /** The address of its token endpoint. */
    public URI tokenUri() {
        return uri(Endpoint.TOKEN);
    }

    /** The address of its introspection endpoint. */
    public URI introspectionUri() {
        return uri(Endpoint.INTROSPECTION);
    }

    /** The public half of the current signing key. An issuer with a secret has none, and throws. */
    public String publicKeyPem() {
        return issuer.keys.current().publicKeyPem();
    }

    /** Mints an access token, with no HTTP call. */
    public String issue(Caller caller) {
        return issuer.tokenFactory.issue(CallerParts.of(caller)).token();
    }

    /**
     * Mints an OpenID back-channel logout token. Its audience is the caller's audience, else its client, else the
     * issuer's audience. Give the caller a {@code sid} claim to end one session.
     */
    public String logoutToken(Caller caller) {
        return issuer.tokenFactory.logoutToken(CallerParts.of(caller));
    }

    /** Signs with a new key from now on. Older keys stay published, up to ten keys in all. */
    public void rotateKey() {
        issuer.keys.rotate();
    }

    /** Publishes the current key only. */
    public void withdrawOldKeys() {
        issuer.keys.withdrawOld();
    }

    /**
     * Makes an access token inactive here, or ends a refresh token's session. An API that checks only a JWT's signature will not notice.
     *
     * @throws IllegalArgumentException if the token is not one of this issuer's
     */
    public void revoke(String token) {
        if (!issuer.revoke(token)) {
            throw new IllegalArgumentException("The token is not one of " + issuerUri() + ", or its key was withdrawn");
        }
    }

    /** Fails in this way until {@link #recover()}. It replaces an earlier fault. */
    public void fault(Fault fault) {
        issuer.faults.begin(Objects.requireNonNull(fault, "fault"));
    }

    /** Holds back each answer for this long, until {@link #recover()}. */
    public void delay(Duration delay) {
        issuer.faults.delay(delay);
    }

    /** Ends any fault and delay, and answers the requests that they hold. */
    public void recover() {
        issuer.faults.end();
    }

    /** How many requests an endpoint has received since the start or {@link #reset()}, failed ones included. */
    public int calls(Endpoint endpoint) {
        return issuer.requestLog.count(endpoint.path);
    }

    /**
     * Undoes rotation, revocation, faults, delay and counts, here and in the issuers added to this one. Tokens and
     * sessions that it has issued are kept.
     *
     * @return whether there was anything but counts to undo
     */
    public boolean reset() {
        boolean changed = false;
        for (HostedIssuer each : server.issuersUnder(issuer)) {
            changed |= each.reset();
        }
        return changed;
    }

    /** Stops this issuer and those added to it. Closing the first issuer frees the port. */
    @Override
    public void close() {
        server.unmount(issuer);
    }

    @Override
    public String toString() {
        return "TestIssuer " + issuerUri() + " at " + issuer.url;
    }

    private URI uri(Endpoint endpoint) {
        return URI.create(issuer.base + issuer.paths.of(endpoint.path));
    }

    /** What {@link TestIssuer#calls} counts. */
    public enum Endpoint {
        /** Both discovery documents. */
        DISCOVERY(EndpointPaths.DISCOVERY),
        /** The key set. */
        JWKS(EndpointPaths.JWKS),
        /** The token endpoint. */
        TOKEN(EndpointPaths.TOKEN),
        /** Token introspection. */
        INTROSPECTION(EndpointPaths.INTROSPECTION),
        /** The authorization endpoint and its sign-in page. */
        AUTHORIZATION(EndpointPaths.AUTHORIZATION),
        /** The start of the device flow. */
        DEVICE_AUTHORIZATION(EndpointPaths.DEVICE_AUTHORIZATION),
        /** OpenID's user information. */
        USERINFO(EndpointPaths.USERINFO),
        /** Token revocation. */
        REVOCATION(EndpointPaths.REVOCATION),
        /** OpenID's logout. */
        LOGOUT(EndpointPaths.LOGOUT);

        final String path;

        Endpoint(String path) {
            this.path = path;
        }
    }

    /** An issuer's settings. All are optional. */
    public sealed interface Builder permits IssuerBuilder {
        /** The address to listen on. By default 127.0.0.1. */
        Builder host(String host);

        /** The port to listen on. By default a free one. */
        Builder port(int port);

        /** Shapes tokens as this provider does. Takes the values of the starter's {@code provider} property. */
        Builder provider(String provider);

        /** The {@code iss} of its tokens: any text, which may hold {@code {tenant}}. It is never contacted. */
        Builder issuerUri(String issuerUri);

        /** The tenant of callers that name none. */
        Builder tenant(String tenant);

        /** The audience of callers that name none. */
        Builder audience(String... audience);

        /** RS, PS, ES or HS with 256, 384 or 512, or EdDSA. By default RS256, or HS256 with a secret. */
        Builder algorithm(String algorithm);

        /** Signs with this text's UTF-8 bytes as a shared secret. */
        Builder secret(String secret);

        /** Signs with this shared secret. */
        Builder secret(byte[] secret);

        /** The clock that dates and expires everything. It is read at each use. */
        Builder clock(Clock clock);

        /** How long access tokens last. By default an hour. */
        Builder lifetime(Duration lifetime);

        /** Where roles go if the provider has no place for them: a name per level, {@code *} for the audience. */
        Builder rolesClaim(String... path);

        /** Adds claims to every access token. A caller's own claims win. */
        Builder claims(Map<String, ?> claims);

        /** Makes every access token opaque. */
        Builder opaque();

        /** Starts opaque tokens with this text. */
        Builder opaquePrefix(String prefix);

        /** Encrypts signed access tokens to an RSA key (RSA-OAEP-256) or EC key (ECDH-ES+A256KW), with A256GCM. */
        Builder encryptTo(PublicKey key);

        /** Lists a confidential client. Once one is listed, all others are refused. */
        Builder client(String id, String secret);

        /** Lists a client, which is public unless it is given a secret. Once one is listed, all others are refused. */
        Builder client(String id, Consumer<ClientBuilder> settings);

        /** Offers a user on the sign-in page. One with scopes is granted no others. Any other name can be typed. */
        Builder caller(Caller user);

        /** Offers a user with a password. Once one has a password, the password grant refuses all without. */
        Builder caller(Caller user, String password);

        /** Keeps the private keys in this file across restarts. It is made if need be, readable by its owner only. */
        Builder keyFile(Path file);

        /**
         * Takes users, clients, roles and mappers from a Keycloak realm file, and gives the tokens that Keycloak would.
         * The issuer is then at {@code url()/realms/<name>}. A {@code ${NAME}} in the file reads the environment. What
         * is not understood and could change a token is logged as a warning.
         *
         * <pre>{@code
         * TestIssuer issuer = TestIssuer.builder().realm(Path.of("keycloak/shop-realm.json")).start();
         * String token = issuer.issue(Caller.user("alice").clientId("storefront"));
         * }</pre>
         *
         * @throws IllegalArgumentException if the file cannot be read as a realm
         */
        Builder realm(Path file);

        /** Serves HTTPS in place of HTTP, with the certificate of this context. */
        Builder tls(SSLContext context);

        /**
         * Starts the issuer.
         *
         * @throws java.io.UncheckedIOException if it cannot listen, as when the port is taken
         */
        TestIssuer start();
    }

    /** A listed client's settings. Grants, scopes and audiences are limited only if some are given. */
    public sealed interface ClientBuilder permits RegisteredClientBuilder {
        /** Makes the client confidential. */
        ClientBuilder secret(String secret);

        /** The exact addresses that it may return to, after sign-in or logout. On 127.0.0.1 any port matches. */
        ClientBuilder redirectUris(String... uris);

        /** The {@code grant_type} values that it may use. Of a URN the last part will do: {@code device_code}. */
        ClientBuilder grants(String... grants);

        /** The scopes that it may ask for besides OpenID's own, and gets if it asks for none. */
        ClientBuilder scopes(String... scopes);

        /** The audiences that it may ask for, and gets if it asks for none. */
        ClientBuilder audience(String... audience);

        /** The roles in its machine tokens. */
        ClientBuilder roles(String... roles);

        /**
         * The RSA or EC key that verifies its assertions, for {@code private_key_jwt} and in the JWT bearer grant. Its
         * secret verifies HMAC ones.
         */
        ClientBuilder assertionKey(PublicKey key);

        /** Like {@link #assertionKey}, for a client that may sign with any of several keys. */
        ClientBuilder assertionKeys(PublicKey... keys);
    }
}
