package dev.gatehouse.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONObjectUtils;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrustTest extends VerifierFixture {
    private static final String PASSWORD = "changeit";

    @Test
    void keysComeOnlyFromAServerThatTheIssuersOwnTrustAccepts(@TempDir Path folder) throws Exception {
        Signer signer = Signer.ec("key");
        byte[] keys = JSONObjectUtils.toJSONString(Map.of("keys", List.of(signer.jwk())))
                .getBytes(UTF_8);
        SSLContext selfSigned = selfSigned(folder.resolve("tls.p12"));
        HttpsServer server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(selfSigned));
        server.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, keys.length);
                exchange.getResponseBody().write(keys);
            }
        });
        server.start();
        try {
            IssuerDraft other = addIssuer("other", "https://other.example.com");
            main.jwkSetUri = "https://127.0.0.1:" + server.getAddress().getPort() + "/keys";
            main.trust = () -> selfSigned;
            other.jwkSetUri = main.jwkSetUri;

            assertThat(outcome(signer.sign(claims()))).isEqualTo("ok");
            assertThat(refusal(signer.sign(claims("iss", other.issuerUri))))
                    .startsWith("issuer_unavailable")
                    .contains("; " + main.jwkSetUri + " failed: ", "certification path");
        } finally {
            server.stop(0);
        }
    }

    /** A context that presents a new certificate for 127.0.0.1, and trusts that alone. */
    private static SSLContext selfSigned(Path file) throws Exception {
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=test",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        file.toString(),
                        "-storepass",
                        PASSWORD)
                .start();
        assertThat(keytool.waitFor()).isZero();
        KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(store, PASSWORD.toCharArray());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }
}
