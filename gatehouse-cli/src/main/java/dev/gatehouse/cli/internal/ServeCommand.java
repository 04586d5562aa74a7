package dev.gatehouse.cli.internal;

import dev.gatehouse.issuer.TestIssuer;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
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

    @Override
    public Integer call() throws UnknownHostException {
        ConfigFile config = configFile == null ? ConfigFile.none() : ConfigFile.read(configFile, System.getenv());
        TestIssuer.Builder builder = TestIssuer.builder();
        config.applyTo(builder);
        applyOptions(builder);
        try (TestIssuer root = start(builder)) {
            announce(root, config.addIssuersTo(root));
            new CountDownLatch(1).await();
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
        return ExitCode.OK;
    }

    private void applyOptions(TestIssuer.Builder builder) {
        try {
            builder.host(host).port(port);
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

    private void announce(TestIssuer root, List<TestIssuer> added) throws UnknownHostException {
        PrintWriter out = spec.commandLine().getOut();
        out.println("Gatehouse development issuer. Not for production: it gives a token to whoever asks.");
        if (!InetAddress.getByName(host).isLoopbackAddress()) {
            out.println("It listens on " + host + ", so other machines can get tokens too.");
        }
        describe(out, root);
        added.forEach(issuer -> describe(out, issuer));
        out.println();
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
