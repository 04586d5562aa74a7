package dev.gatehouse.cli.internal;

import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.issuer.internal.realm.KeycloakRealm;
import dev.gatehouse.issuer.internal.realm.RealmFile;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
        name = "serve",
        description = {
            "Runs the issuer until Ctrl-C.",
            "With no file it serves one issuer at its root, accepts any client, and knows alice and bob. Options win over the file."
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ServeCommand implements Callable<Integer> {
    static final int DEFAULT_PORT = 9000;

    private static final String PASSWORD_VARIABLE = "GATEHOUSE_KEY_STORE_PASSWORD";

    @Spec
    CommandSpec spec;

    @Option(names = "--port", paramLabel = "PORT", description = "The port, or 0 for a free one. Default: 9000.")
    int port = DEFAULT_PORT;

    @Option(names = "--host", paramLabel = "HOST", description = "The address to listen on. Default: 127.0.0.1.")
    String host = "127.0.0.1";

    @Option(
            names = "--provider",
            paramLabel = "NAME",
            description =
                    "Shape tokens as keycloak, auth0, entra, entra-b2c, google, okta, cognito, firebase, supabase or zitadel does.")
    @Nullable
    String provider;

    @Option(names = "--issuer-uri", paramLabel = "URL", description = "The iss of its tokens. Default: its address.")
    @Nullable
    String issuerUri;

    @Option(names = "--audience", paramLabel = "AUD", description = "The aud of tokens that ask for none. Repeatable.")
    List<String> audience = new ArrayList<>();

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A YAML or JSON file of issuers, clients and callers.")
    @Nullable
    Path configFile;

    @Option(names = "--key-file", paramLabel = "FILE", description = "Keep the keys in this file across restarts.")
    @Nullable
    Path keyFile;

    @Option(
            names = "--realm",
            paramLabel = "FILE",
            description = "A Keycloak realm file, whose users, clients and tokens it serves at /realms/<name>.")
    @Nullable
    Path realmFile;

    @Option(
            names = "--tls",
            description = "Serve HTTPS, with a certificate that is generated once and kept in ~/.gatehouse.")
    boolean tls;

    @Option(
            names = "--key-store",
            paramLabel = "FILE",
            description = "Serve HTTPS with the certificate in this PKCS #12 or JKS file.")
    @Nullable
    Path keyStore;

    @Option(
            names = "--key-store-password",
            paramLabel = "TEXT",
            description = "Its password. Default: the variable " + PASSWORD_VARIABLE + ", or none.")
    @Nullable
    String keyStorePassword;

    @Override
    public Integer call() throws UnknownHostException {
        ConfigFile config = configFile == null ? ConfigFile.none() : ConfigFile.read(configFile, System.getenv());
        TestIssuer.Builder builder = TestIssuer.builder();
        applyRealm(builder);
        config.applyTo(builder, realmFile != null);
        applyOptions(builder);

        Path certificate = applyTls(builder);
        try (TestIssuer root = start(builder)) {
            List<TestIssuer> added = config.addIssuersTo(root);
            config.warnings().forEach(this::warn);
            boolean auth0 = provider != null ? provider.equalsIgnoreCase("auth0") : config.namesProvider("auth0");
            announce(root, added, certificate, auth0);
            new CountDownLatch(1).await();
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
        return ExitCode.OK;
    }

    private void applyOptions(TestIssuer.Builder builder) {
        try {
            builder.host(host).port(port);
            if (keyStorePassword != null && keyStore == null) {
                throw new IllegalArgumentException("--key-store-password needs --key-store");
            }
            if (realmFile != null && provider != null && !provider.equalsIgnoreCase("keycloak")) {
                throw new IllegalArgumentException("--realm gives Keycloak's tokens, so leave --provider out");
            }
            if (provider != null) {
                builder.provider(provider);
            }
            if (issuerUri != null) {
                builder.issuerUri(issuerUri);
            }
            if (!audience.isEmpty()) {
                builder.audience(audience.toArray(String[]::new));
            }
            if (keyFile != null) {
                builder.keyFile(keyFile);
            }
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage());
        }
    }

    private void applyRealm(TestIssuer.Builder builder) {
        if (realmFile != null) {
            KeycloakRealm realm = RealmFile.read(realmFile, System::getenv);
            realm.warnings().forEach(warning -> warn(realmFile + ": " + warning));
            ((KeycloakRealm.Receiver) builder).useRealm(realm);
        }
    }

    /** Returns the file of a generated certificate, which the user has to trust. */
    private @Nullable Path applyTls(TestIssuer.Builder builder) {
        if (keyStore != null) {
            String password = keyStorePassword != null
                    ? keyStorePassword
                    : System.getenv().getOrDefault(PASSWORD_VARIABLE, "");
            builder.tls(TlsKeyStores.server(keyStore, password));
        } else if (tls) {
            // Not the issuer URI's host, which may be a real provider's: a trusted certificate for that would be a
            // risk.
            GeneratedCertificate generated = GeneratedCertificate.forHost(GeneratedCertificate.usualFolder(), host);
            builder.tls(generated.serverContext(Instant.now()));
            return generated.pemFile();
        }
        return null;
    }

    private void warn(String warning) {
        spec.commandLine().getErr().println("gatehouse: warning: " + Terminal.safe(warning));
    }

    private TestIssuer start(TestIssuer.Builder builder) {
        try {
            return builder.start();
        } catch (UncheckedIOException e) {
            if (e.getCause() instanceof BindException cause) {
                throw new UncheckedIOException(e.getMessage() + ". Choose another --port or --host", cause);
            }
            throw e;
        } catch (IllegalArgumentException e) {
            // No option can contradict another, so the settings that do not fit came from the file.
            throw configFile == null ? e : new IllegalArgumentException(configFile + ": " + e.getMessage(), e);
        }
    }

    private void announce(TestIssuer root, List<TestIssuer> added, @Nullable Path certificate, boolean auth0)
            throws UnknownHostException {
        PrintWriter out = spec.commandLine().getOut();
        out.println("Gatehouse development issuer. Not for production: it gives a token to whoever asks.");
        if (!InetAddress.getByName(host).isLoopbackAddress()) {
            out.println("It listens on " + host + ", so other machines can get tokens too.");
        }
        describe(out, root);
        added.forEach(issuer -> describe(out, issuer));
        out.println();
        if (certificate != null) {
            out.println("Clients must trust its certificate, " + Terminal.safe(certificate.toString()));
            out.println("For Node, name that file in NODE_EXTRA_CA_CERTS. For curl, give it to --cacert.");
        }
        if (auth0 && !root.issuerUri().endsWith("/")) {
            out.println("Auth0's SDKs need an iss that ends in a slash. For them, add --issuer-uri "
                    + Terminal.safe(root.issuerUri()) + "/");
        }
        out.println("Ready. Ctrl-C stops it.");
        out.flush();
    }

    private static void describe(PrintWriter out, TestIssuer issuer) {
        out.println();
        out.println("  Issuer     " + Terminal.safe(issuer.issuerUri()));
        out.println("  Discovery  " + issuer.discoveryUri());
        out.println("  Console    " + issuer.url() + "/");
    }
}
