package dev.gatehouse.core.internal.remote;

import dev.gatehouse.core.internal.support.Encodings;
import java.net.URI;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** The token that one origin demands before it shows its metadata and keys, as a Kubernetes API server does. */
public final class BearerTokenFile {
    private static final int MAX_LENGTH = 32 * 1024;
    private static final Pattern TOKEN = Pattern.compile("[!-~]{1," + MAX_LENGTH + "}");

    private final URI configured;
    private final Supplier<byte[]> file;

    public BearerTokenFile(URI configured, Supplier<byte[]> file) {
        this.configured = configured;
        this.file = file;
    }

    boolean isFor(URI address) {
        return configured.getScheme().equalsIgnoreCase(address.getScheme())
                && configured.getHost().equalsIgnoreCase(address.getHost())
                && port(configured) == port(address);
    }

    private static int port(URI address) {
        int standard = AddressPolicy.isPlain(address) ? 80 : 443;
        return address.getPort() < 0 ? standard : address.getPort();
    }

    /** Reads the file again each time, because its token rotates. No message quotes the file or the property. */
    String authorization() {
        String token;
        try {
            token = Encodings.decode(file.get()).strip();
        } catch (IllegalArgumentException e) {
            throw new IllegalStateException("the file at bearer-token-location cannot be read");
        }
        if (!TOKEN.matcher(token).matches()) {
            throw new IllegalStateException("the file at bearer-token-location does not hold one token of at most "
                    + MAX_LENGTH + " characters");
        }
        return "Bearer " + token;
    }
}
