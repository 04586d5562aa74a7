package dev.gatehouse.cli.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class ConfigTest {
    @TempDir
    Path folder;

    private TestIssuer root;
    private List<TestIssuer> added;

    @AfterEach
    void close() {
        if (root != null) {
            root.close();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, '', false",
        "UTF-8, \uFEFF, true",
        "UTF-16LE, \uFEFF, true",
        "UTF-16BE, \uFEFF, false",
        "UTF-16BE, '', true"
    })
    void theManualsFileMeansTheSameHoweverItWasSaved(String encoding, String mark, boolean crlf) throws Exception {
        String text =
                Files.readString(Path.of("src/test/resources/issuer.yaml")).replaceAll("\\R", crlf ? "\r\n" : "\n");
        start((mark + text).getBytes(Charset.forName(encoding)), Map.of("BATCH_SECRET", "s3"));

        Map<String, Object> batch = grant("grant_type=client_credentials&client_id=batch&client_secret=s3");
        assertThat(batch)
                .containsAllEntriesOf(Map.of(
                        "aud",
                        "posts-api",
                        "scope",
                        "read:posts",
                        "realm_access",
                        Map.of("roles", List.of("exporter"))));
        assertThat(batch).containsEntry("exp", (Long) batch.get("iat") + 900);
        assertThat(
                        grant(
                                "grant_type=password&client_id=spa&username=zo%C3%AB&password=wonderland&scope=read:posts+write:posts"))
                .containsAllEntriesOf(Map.of("sub", "zoë", "scope", "read:posts"));
        assertThat(folder.resolve("keys.json")).isNotEmptyFile();

        Run partner = Run.of("token", "--url", added.get(0).url().toString(), "--subject", "alice");
        assertThat(partner.claims())
                .containsAllEntriesOf(
                        Map.of("iss", "partner.example", "aud", "posts-api", "groups", List.of("author", "admin")));
        assertThat(JWSObject.parse(partner.out().strip())
                        .verify(new MACVerifier("a-shared-secret-of-32-bytes-or-more")))
                .isTrue();
    }

    @Test
    void jsonWithTabsIsRead() throws Exception {
        start(
                "{\n\t\"format\": 1,\n\t\"issuer-uri\": \"https:\\/\\/a.example\",\n\t\"opaque\":true,\n\t\"opaque-prefix\": \"x_\"\n}");

        assertThat(root.issuerUri()).isEqualTo("https://a.example");
        assertThat(root.issue(Caller.user("a"))).startsWith("x_");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            access.roles            | "access":{"roles":["r"]}
            https://a.example/roles | "https://a.example/roles":["r"]
            [shop.web, roles]       | "shop.web":{"roles":["r"]}
            """)
    void theRolesClaimIsAPathAUrlOrAList(String setting, String expected) throws Exception {
        start("roles-claim: " + setting);

        assertThat(JWSObject.parse(root.issue(Caller.user("a").roles("r")))
                        .getPayload()
                        .toString())
                .contains(expected);
    }

    @Test
    void textStaysAsTyped() throws Exception {
        start("""
                claims: {country: NO, zip: 01234, born: 2001-02-03, level: 3, share: 0.5, staff: true, quoted: "7", tags: [a, {b: ~}]}
                audience: a, b
                clients:
                  batch: {secret: 0123}
                """);

        assertThat(grant("grant_type=client_credentials&client_id=batch&client_secret=0123"))
                .containsAllEntriesOf(JSONObjectUtils.parse("""
                        {"country":"NO","zip":"01234","born":"2001-02-03","level":3,"share":0.5,"staff":true,"quoted":"7",
                         "tags":["a",{"b":null}],"aud":["a","b"]}"""));
    }

    @Test
    void anAssertionKeyIsPemOrJwkAndNeverPrivate() throws Exception {
        ECKey key = new ECKeyGenerator(Curve.P_256).generate();
        String pem = Base64.getMimeEncoder().encodeToString(key.toPublicKey().getEncoded());
        Files.writeString(
                folder.resolve("a.pem"), "-----BEGIN PUBLIC KEY-----\r\n" + pem + "\r\n-----END PUBLIC KEY-----\r\n");
        Files.writeString(folder.resolve("b.json"), key.toPublicJWK().toJSONString());
        Files.writeString(folder.resolve("c.json"), key.toJSONString());
        start("clients: {a: {assertion-key: a.pem}, b: {assertion-key: b.json}}");

        for (String client : List.of("a", "b")) {
            Payload claims =
                    new Payload(Map.of("iss", client, "sub", "bob", "aud", root.issuerUri(), "exp", Long.MAX_VALUE));
            JWSObject assertion = new JWSObject(new JWSHeader(JWSAlgorithm.ES256), claims);
            assertion.sign(new ECDSASigner(key));
            assertThat(grant("grant_type=urn:ietf:params:oauth:grant-type:jwt-bearer&assertion="
                            + assertion.serialize()))
                    .containsEntry("sub", "bob");
        }
        serve("clients: {c: {assertion-key: c.json}}".getBytes(UTF_8)).failed(1, "c.json holds a private key");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            clients:¶  web:¶    secert: hush        | line 3, clients.web.secert: Unknown key. The keys here are secret,
            clients:¶  web:¶    secret:             | line 3, clients.web.secret: Expected one value
            clients:¶  web: {grants: [implicit]}    | line 2, clients.web.grants: Unknown grant 'implicit'
            clients:¶  web: {redirect-uris: [/x]}   | must be absolute
            clients: [web]                          | line 1, clients: Expected lines of the form
            callers:¶  al: {}¶  al: {}              | line 3, callers.al: This name is given twice
            callers:¶\u00A0\u00A0al: {}             | line 2
            tenant:\u00A0a¶audience: b              | Line 1 has a no-break space
            audience: “posts”                       | curly quote
            secret: "hush¶opaque: true              | not valid YAML
            secret: ${GATEHOUSE_NOT_SET}            | GATEHOUSE_NOT_SET is not set
            secret: *hush                           | in quotes
            secret: !hush!x                         | in quotes
            secret: !!hush                          | in quotes
            clients:¶  web: {secret: !hush more}    | in quotes
            clients:¶  web: {grants: []}            | line 2, clients.web.grants: The list is empty
            clients:¶  web: {scopes: []}            | The list is empty
            clients:¶  web: {audience: []}          | The list is empty
            callers:¶  al: {scopes: []}             | The list is empty
            secret: hush                            | at least 32 bytes
            lifetime: soon                          | line 1, lifetime: 'soon' is not a length of time
            opaque: maybe                           | Expected true or false
            format: 2¶future: x                     | has format 2
            issuers:¶  a b: {}                      | line 2, issuers.a b: The issuer name
            claims: &c {self: *c}                   | contains itself
            """)
    void aMistakeNamesItsPlaceAndNoSecret(String text, String reason) throws IOException {
        Run run = serve(text.replace('¶', '\n').getBytes(UTF_8));

        run.failed(1, "issuer.yaml", reason);
        assertThat(run.err()).doesNotContain("hush");
    }

    @Test
    void aLegacyCodePageIsNotGuessedAt() throws IOException {
        serve("callers:\n  zoë: {}".getBytes(ISO_8859_1)).failed(1, "line 2 is not valid UTF-8", "Save it as UTF-8");
    }

    @Test
    void sizeNestingAndAliasesAreBounded() throws IOException {
        serve(new byte[1024 * 1024 + 1]).failed(1, "larger than 1 MB");
        serve(("claims: " + "[".repeat(60) + "]".repeat(60)).getBytes(UTF_8)).failed(1, "max 50");
        serve(("claims: {a: &a [1], b: [" + "*a, ".repeat(26) + "]}").getBytes(UTF_8))
                .failed(1, "max=25");
    }

    private Run serve(byte[] content) throws IOException {
        return Run.of(
                "serve",
                "--port=0",
                "--config",
                Files.write(folder.resolve("issuer.yaml"), content).toString());
    }

    private void start(String text) throws IOException {
        start(text.getBytes(UTF_8), Map.of());
    }

    /** Signs with ES256, whose keys cost next to nothing. */
    private void start(byte[] content, Map<String, String> environment) throws IOException {
        ConfigFile config = ConfigFile.read(Files.write(folder.resolve("issuer.yaml"), content), environment);
        TestIssuer.Builder builder = TestIssuer.builder().algorithm("ES256");
        config.applyTo(builder, false);
        root = builder.start();
        added = config.addIssuersTo(root);
    }

    private Map<String, Object> grant(String form) throws Exception {
        HttpURLConnection http = (HttpURLConnection) root.tokenUri().toURL().openConnection();
        http.setDoOutput(true);
        http.getOutputStream().write(form.getBytes(UTF_8));
        try (InputStream in = http.getInputStream()) {
            String token = (String)
                    JSONObjectUtils.parse(new String(in.readAllBytes(), UTF_8)).get("access_token");
            return JWSObject.parse(token).getPayload().toJSONObject();
        }
    }
}
