package dev.gatehouse.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.X509CertUtils;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What serve adds to the issuer: realm files, TLS, and advice. */
@Timeout(120)
class ServeTest {
    private static final String OWN_SCOPES = "../gatehouse-issuer/src/test/resources/realms/own-scopes.json";

    @TempDir
    Path folder;

    private final String home = System.getProperty("user.home");
    private Serving serving;

    @BeforeEach
    void moveHome() {
        System.setProperty("user.home", folder.toString());
    }

    @AfterEach
    void stop() throws InterruptedException {
        System.setProperty("user.home", home);
        if (serving != null) {
            serving.stop();
        }
    }

    @Test
    void aRealmFileGivesItsUsersAndItsWarnings() throws Exception {
        serve("--realm", OWN_SCOPES);

        assertThat(serving.out.toString()).contains("Issuer     " + serving.url() + "/realms/own-scopes");
        assertThat(serving.err.toString())
                .contains("warning: ", "own-scopes.json: The client scope 'roles' does not exist");
        assertThat(token().claims()).containsEntry("aud", "posts-api").doesNotContainKey("email");
        Run.of("serve", "--realm=none.json").failed(1, "none.json: there is no such file");
        Run.of("serve", "--realm=" + OWN_SCOPES, "--provider=okta").failed(2, "leave --provider out");
    }

    @Test
    void rolesWithASpaceBetweenThemGetAWarningThatNamesTheLine() throws Exception {
        Path file = Files.writeString(folder.resolve("issuer.yaml"), """
                algorithm: ES256
                provider: auth0
                callers:
                  alice:
                    roles: author admin
                  bob:
                    roles: ["Domain Users", reader]
                  carol:
                    roles: author, admin
                """);
        serve("--config", file.toString());

        assertThat(serving.err.toString()).hasLineCount(1).contains("line 5, callers.alice.roles: A name has a space");
        assertThat(serving.out.toString()).contains("add --issuer-uri " + serving.url() + "/");
    }

    @Test
    void aGeneratedCertificateIsKeptAndAlsoServesAsAGivenKeyStore() throws Exception {
        Path pem = folder.resolve(".gatehouse/localhost.pem");
        Path keyStore = folder.resolve(".gatehouse/localhost.p12");
        serve("--tls");
        String certificate = Files.readString(pem);

        assertThat(serving.out.toString()).contains("trust its certificate, " + pem);
        assertThat(token().claims().get("iss")).asString().startsWith("https://127.0.0.1:");
        assertThat(X509CertUtils.parse(certificate).getBasicConstraints())
                .as("not an authority")
                .isEqualTo(-1);
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            assertThat(Files.getPosixFilePermissions(keyStore)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        }

        GeneratedCertificate generated = GeneratedCertificate.forHost(pem.getParent(), "0.0.0.0");
        generated.serverContext(Instant.now());
        assertThat(pem).hasContent(certificate);

        serving.stop();
        serve("--key-store", keyStore.toString(), "--key-store-password=gatehouse");
        assertThat(token().claims()).containsEntry("sub", "alice");
        Run.of("serve", "--key-store", keyStore.toString()).failed(1, "its password is not");
        Run.of("serve", "--key-store", pem.toString()).failed(1, "localhost.pem as a PKCS #12 or JKS key store");

        generated.serverContext(Instant.now().plus(Duration.ofDays(900)));
        assertThat(Files.readString(pem)).as("renewed once expired").isNotEqualTo(certificate);
    }

    private void serve(String... options) throws InterruptedException {
        serving = new Serving(Stream.concat(Stream.of("serve", "--port=0"), Stream.of(options))
                .toArray(String[]::new));
    }

    private Run token() {
        return Run.of("token", "--subject=alice", "--url", serving.url());
    }
}
