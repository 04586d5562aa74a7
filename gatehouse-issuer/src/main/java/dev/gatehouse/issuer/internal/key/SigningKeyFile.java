package dev.gatehouse.issuer.internal.key;

import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.issuer.internal.SavedText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Keeps signing keys across restarts. A file that cannot be read is never written over, and keys of issuers or
 * algorithms that are not in use stay in it.
 *
 * <pre>{@code
 * {"format": 1, "keys": [{"issuer": "/", "kid": "...", "alg": "RS256", "public": "X.509", "private": "PKCS #8"}]}
 * }</pre>
 */
public final class SigningKeyFile {
    private static final int FORMAT = 1;

    private final Path file;

    public SigningKeyFile(Path file) {
        this.file = file;
    }

    /** One issuer's keys, newest first. */
    public synchronized List<SigningKey> load(String path, String algorithm) {
        return read().stream()
                .filter(entry -> entry.isFor(path, algorithm))
                .map(Entry::key)
                .toList();
    }

    synchronized void save(String path, String algorithm, List<SigningKey> keys) {
        List<Entry> entries = new ArrayList<>(read());
        entries.removeIf(entry -> entry.isFor(path, algorithm));
        keys.forEach(key -> entries.add(new Entry(path + "/", key)));
        String lines = entries.stream().map(Entry::toJson).collect(Collectors.joining(",\n  "));
        write("{\"format\": " + FORMAT + ", \"keys\": [\n  " + lines + "\n]}\n");
    }

    private List<Entry> read() {
        String text = Files.notExists(file) ? "" : SavedText.read(file);
        if (text.isBlank()) {
            return List.of();
        }
        Map<String, Object>[] keys;
        try {
            Map<String, Object> document = JSONObjectUtils.parse(text);
            if (document == null || !(document.get("format") instanceof Number format)) {
                throw unreadable("it has no format number, so it is not a Gatehouse key file");
            }
            if (format.doubleValue() != FORMAT) {
                throw unreadable("it has format " + format + ", and this release reads format " + FORMAT);
            }
            keys = JSONObjectUtils.getJSONObjectArray(document, "keys");
        } catch (ParseException e) {
            throw unreadable("it is not the JSON of a Gatehouse key file");
        }
        if (keys == null) {
            throw unreadable("it has no list of keys");
        }
        List<Entry> entries = new ArrayList<>();
        for (Map<String, Object> key : keys) {
            try {
                entries.add(Entry.of(key));
            } catch (GeneralSecurityException | IllegalArgumentException | IllegalStateException e) {
                throw unreadable("key " + (entries.size() + 1) + " is damaged (" + e.getMessage() + ")");
            }
        }
        return entries;
    }

    /** A temporary file is readable by its owner only, and the move means that a crash leaves the old file whole. */
    private void write(String text) {
        try {
            Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
            Path folder = target.resolveSibling("");
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Path draft = Files.createTempFile(folder, ".gatehouse-keys", ".tmp");
            try {
                Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write the key file " + file + ": " + e, e);
        }
    }

    private IllegalArgumentException unreadable(String cause) {
        return new IllegalArgumentException("Cannot use the key file " + file + ": " + cause
                + ". Restore it, or move it away to start with new keys");
    }

    private record Entry(String issuer, SigningKey key) {
        static Entry of(Map<String, Object> json) throws GeneralSecurityException {
            String algorithm = text(json, "alg");
            if (!SigningKey.ALGORITHMS.contains(algorithm) || SigningKey.isHmac(algorithm)) {
                throw new IllegalArgumentException("its alg is unknown");
            }
            KeyFactory factory = KeyFactory.getInstance(KeyPairs.family(algorithm));
            SigningKey key = new SigningKey(
                    text(json, "kid"),
                    algorithm,
                    factory.generatePrivate(
                            new PKCS8EncodedKeySpec(Base64.getDecoder().decode(text(json, "private")))),
                    factory.generatePublic(
                            new X509EncodedKeySpec(Base64.getDecoder().decode(text(json, "public")))));
            if (!key.signed(algorithm.getBytes(StandardCharsets.US_ASCII), new Base64URL(key.sign(algorithm)))) {
                throw new IllegalArgumentException("its halves do not match");
            }
            return new Entry(text(json, "issuer"), key);
        }

        private static String text(Map<String, Object> json, String name) {
            if (json.get(name) instanceof String text && !text.isBlank()) {
                return text.strip();
            }
            throw new IllegalArgumentException("it has no " + name);
        }

        boolean isFor(String path, String algorithm) {
            return issuer.equals(path + "/") && key.algorithm().equals(algorithm);
        }

        String toJson() {
            Map<String, Object> json = new LinkedHashMap<>();
            json.put("issuer", issuer);
            json.put("kid", String.valueOf(key.id()));
            json.put("alg", key.algorithm());
            json.put(
                    "public", Base64.getEncoder().encodeToString(key.verifying().getEncoded()));
            json.put("private", Base64.getEncoder().encodeToString(key.signing().getEncoded()));
            return JSONObjectUtils.toJSONString(json);
        }
    }
}
