package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslStoreBundle;
import org.springframework.boot.ssl.jks.JksSslStoreBundle;
import org.springframework.boot.ssl.jks.JksSslStoreDetails;
import org.springframework.util.function.ThrowingSupplier;

/** A certificate for 127.0.0.1, made by the JDK's keytool, that serves as server's and client's alike. */
record Tls(Path file, Path trust, SslBundle bundle) {
    static final String PASSWORD = "changeit";

    static Tls selfSigned(Path folder) throws Exception {
        Path file = folder.resolve("tls.p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-alias",
                        "test",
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
        JksSslStoreDetails store =
                JksSslStoreDetails.forLocation(file.toUri().toString()).withPassword(PASSWORD);
        Tls tls = new Tls(file, folder.resolve("trust.p12"), SslBundle.of(new JksSslStoreBundle(store, store)));
        KeyStore trusted = KeyStore.getInstance("PKCS12");
        trusted.load(null, null);
        trusted.setCertificateEntry("test", tls.certificate());
        try (OutputStream out = Files.newOutputStream(tls.trust())) {
            trusted.store(out, PASSWORD.toCharArray());
        }
        return tls;
    }

    SSLContext context(boolean withCertificate) {
        return withCertificate
                ? bundle.createSslContext()
                : SslBundle.of(SslStoreBundle.of(null, null, bundle.getStores().getTrustStore()))
                        .createSslContext();
    }

    X509Certificate certificate() {
        return (X509Certificate)
                ThrowingSupplier.of(() -> bundle.getStores().getKeyStore().getCertificate("test"))
                        .get();
    }

    /** Serves the document at /keys, and redirects /moved there, /plain to the original and /loop to itself. */
    HttpsServer serveCopyOf(URI original) throws IOException {
        byte[] document;
        try (InputStream body = original.toURL().openStream()) {
            document = body.readAllBytes();
        }
        HttpsServer server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(context(true)));
        Map<String, String> redirects = Map.of("/moved", "/keys", "/plain", original.toString(), "/loop", "/loop");
        server.createContext("/", exchange -> {
            try (exchange) {
                String target = redirects.get(exchange.getRequestURI().getPath());
                if (target != null) {
                    exchange.getResponseHeaders().add("Location", target);
                }
                exchange.sendResponseHeaders(target == null ? 200 : 302, document.length);
                exchange.getResponseBody().write(document);
            }
        });
        server.start();
        return server;
    }
}
