package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.gatehouse.issuer.internal.key.KeyPairs;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyPair;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeyFileTest {
    private static final Caller ALICE = Caller.user("alice");

    private Path file;

    @BeforeEach
    void chooseFile(@TempDir Path folder) {
        file = folder.resolve("new folder").resolve("keys.json");
    }

    @ParameterizedTest
    @ValueSource(strings = {"RS256", "ES384", "EdDSA"})
    void tokensOutliveARestart(String algorithm) throws Exception {
        String token;
        try (TestIssuer issuer = start(algorithm)) {
            token = issuer.issue(ALICE);
        }
        try (TestIssuer issuer = start(algorithm)) {
            assertThat(Signatures.verify(issuer, token)).isTrue();
        }
    }

    @Test
    void rotationIsKeptAndSoAreKeysThatAreNotInUse() throws Exception {
        List<String> before;
        try (TestIssuer issuer = start("ES256")) {
            issuer.rotateKey();
            before = describe(issuer);
        }
        start("EdDSA").close();

        try (TestIssuer issuer = start("ES256")) {
            assertThat(describe(issuer)).isEqualTo(before).doesNotHaveDuplicates();
            assertThat(Http.keys(issuer).size()).isEqualTo(2);
        }
    }

    /** The layout is spelled out here, so that a release which cannot read it fails. */
    @ParameterizedTest
    @CsvSource({"UTF-8, ''", "UTF-8, \uFEFF", "UTF-16LE, \uFEFF", "UTF-16BE, \uFEFF", "UTF-16LE, ''", "UTF-32LE, \uFEFF"
    })
    void formatOneOpensHoweverItWasSaved(String encoding, String mark) throws Exception {
        Files.createDirectories(file.getParent());
        Files.writeString(file, mark + formatOne().replace("\n", "\r\n"), Charset.forName(encoding));

        try (TestIssuer issuer = start("ES256")) {
            assertThat(Http.keys(issuer).getKeys().get(0).getKeyID()).isEqualTo("clé");
            assertThat(Signatures.verify(issuer, issuer.issue(ALICE))).isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "format": 1 | "format": 2 | has format 2, and this release reads format 1
            "format": 1 | "other": 1  | no format number
            "keys"      | "other"     | no list of keys
            ]}          | ]           | not the JSON
            "private"   | "other"     | key 1 is damaged (it has no private)
            ES256       | RS256       | key 1 is damaged
            """)
    void aFileThatCannotBeUsedIsNamedAndLeftAlone(String good, String bad, String cause) throws Exception {
        String damaged = formatOne().replace(good, bad);
        Files.createDirectories(file.getParent());
        Files.writeString(file, damaged);

        assertThatThrownBy(() -> start("ES256")).hasMessageContainingAll(file.toString(), cause);
        assertThat(Files.readString(file)).isEqualTo(damaged);
    }

    @Test
    void aRotationThatCannotBeSavedIsTheIssuersFaultAndChangesNothing() throws Exception {
        try (TestIssuer issuer = start("ES256")) {
            Files.writeString(file, "damaged");

            Http.send(Http.withJson(issuer, "/console/keys", "{\"action\": \"rotate\"}"))
                    .isRefused(500, "server_error", "Cannot use the key file");
            assertThat(Http.keys(issuer).size()).isEqualTo(1);
        }
    }

    @Test
    void onlyItsOwnerCanReadIt() throws Exception {
        assumeFalse(OS.WINDOWS.isCurrentOs(), "Windows has no POSIX permissions");
        start("ES256").close();

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThat(file.getParent().toFile().list()).containsExactly("keys.json");
    }

    private TestIssuer start(String algorithm) {
        return TestIssuer.builder().algorithm(algorithm).keyFile(file).start();
    }

    private static List<String> describe(TestIssuer issuer) {
        return List.of(
                issuer.publicKeyPem(),
                issuer.add("partner", builder -> builder.algorithm("ES256")).publicKeyPem());
    }

    private static String formatOne() {
        KeyPair pair = KeyPairs.generate("ES256");
        Base64.Encoder base64 = Base64.getEncoder();
        return """
                {"format": 1, "keys": [
                  {"issuer": "/", "kid": "clé", "alg": "ES256", "public": "%s", "private": "%s"}
                ]}
                """.formatted(
                        base64.encodeToString(pair.getPublic().getEncoded()),
                        base64.encodeToString(pair.getPrivate().getEncoded()));
    }
}
