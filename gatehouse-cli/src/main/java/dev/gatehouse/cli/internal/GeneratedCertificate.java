package dev.gatehouse.cli.internal;

import com.nimbusds.jose.util.X509CertUtils;
import dev.gatehouse.issuer.internal.SavedText;
import dev.gatehouse.issuer.internal.Texts;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * A self-signed certificate that is kept in the user's home folder, so that it has to be trusted only once. It is no
 * certificate authority: whoever gets its key can pose only as the names in it.
 *
 * <p>The JDK has no API that writes a certificate, so its keytool makes this one.
 *
 * @param host its name besides the loopback ones
 */
record GeneratedCertificate(Path folder, @Nullable String host) {
    /** The file's permissions protect the key. A key store only cannot do without a password. */
    private static final String PASSWORD = "gatehouse";

    /** Apple's systems refuse a server certificate that lasts longer. */
    private static final int DAYS = 825;

    private static final List<String> LOOPBACK = List.of("localhost", "127.0.0.1", "::1");

    static Path usualFolder() {
        return Path.of(System.getProperty("user.home"), ".gatehouse");
    }

    /** For a server that listens on this address. A wildcard address is no name. */
    static GeneratedCertificate forHost(Path folder, String address) {
        String host = address.replaceAll("[\\[\\]]", "").toLowerCase(Locale.ROOT);
        boolean named = host.matches("[a-z0-9.:-]+") && !host.matches("[0.:]+") && !LOOPBACK.contains(host);
        return new GeneratedCertificate(folder, named ? host : null);
    }

    /** The certificates that were generated in this folder. */
    static List<X509Certificate> allIn(Path folder) throws IOException {
        List<X509Certificate> all = new ArrayList<>();
        if (Files.isDirectory(folder)) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.pem")) {
                for (Path file : files) {
                    Optional.ofNullable(X509CertUtils.parse(SavedText.read(file)))
                            .ifPresent(all::add);
                }
            }
        }
        return all;
    }

    /** The certificate alone, for clients to trust. */
    Path pemFile() {
        return file(".pem");
    }

    /** Makes the certificate if there is none, or if it has expired. */
    SSLContext serverContext(Instant now) {
        Path keyStore = file(".p12");
        try {
            if (Files.notExists(keyStore)
                    || certificateIn(keyStore).getNotAfter().toInstant().isBefore(now)) {
                generate(keyStore);
            }
            Files.writeString(pemFile(), X509CertUtils.toPEMString(certificateIn(keyStore)) + "\n");
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalArgumentException(
                    "Cannot use the certificate in " + keyStore + ": " + e.getMessage()
                            + ". Move the file away to get a new one, or give --key-store",
                    e);
        }
        return TlsKeyStores.server(keyStore, PASSWORD);
    }

    private Path file(String extension) {
        return folder.resolve((host == null ? "localhost" : host.replace(':', '_')) + extension);
    }

    private static X509Certificate certificateIn(Path keyStore) throws IOException, GeneralSecurityException {
        if (KeyStore.getInstance(keyStore.toFile(), PASSWORD.toCharArray()).getCertificate("gatehouse")
                instanceof X509Certificate certificate) {
            return certificate;
        }
        throw new KeyStoreException("it holds no certificate named gatehouse");
    }

    /** The key is made in a temporary folder, which only its owner can enter, and is moved once it is private too. */
    private void generate(Path keyStore) throws IOException {
        Path temporary = Files.createTempDirectory(Files.createDirectories(folder), ".new");
        Path draft = temporary.resolve("draft.p12");
        try {
            runKeytool(draft);
            if (draft.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString("rw-------"));
            }
            Files.move(draft, keyStore, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
            Files.delete(temporary);
        }
    }

    private void runKeytool(Path draft) throws IOException {
        String names = Stream.concat(LOOPBACK.stream(), Stream.ofNullable(host))
                .map(name -> (name.matches("[\\d.]+|.*:.*") ? "ip:" : "dns:") + name)
                .collect(Collectors.joining(","));
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
        command.addAll(Texts.words("-genkeypair -alias gatehouse -keyalg EC -groupname secp256r1 -startdate -1d"));
        command.addAll(List.of("-validity", String.valueOf(DAYS), "-dname", "CN=Gatehouse development issuer"));
        command.addAll(List.of("-ext", "san=" + names, "-ext", "eku=serverAuth", "-ext", "bc=ca:false"));
        command.addAll(List.of("-storetype", "PKCS12", "-storepass", PASSWORD, "-keystore", draft.toString()));
        Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
        keytool.getOutputStream().close();
        String output = new String(keytool.getInputStream().readAllBytes(), Charset.defaultCharset());
        if (keytool.onExit().join().exitValue() != 0) {
            throw new IOException("keytool failed: " + output.strip());
        }
    }
}
