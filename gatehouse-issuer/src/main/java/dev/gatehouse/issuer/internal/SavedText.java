package dev.gatehouse.issuer.internal;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads text as editors and shells save it: UTF-8, UTF-16 or UTF-32, with any byte-order mark and line ends. */
public final class SavedText {
    private static final int MEGABYTE = 1024 * 1024;

    public static final int MAX_BYTES = MEGABYTE;

    private SavedText() {}

    /** Reads a file, or throws an {@link IllegalArgumentException} that names it and the cause. */
    public static String read(Path file) {
        return read(file, MAX_BYTES);
    }

    public static String read(Path file, int maxBytes) {
        try (InputStream in = Files.newInputStream(file)) {
            return read(in, file.toString(), maxBytes);
        } catch (NoSuchFileException e) {
            throw new IllegalArgumentException("Cannot read " + file + ": there is no such file", e);
        } catch (AccessDeniedException e) {
            throw new IllegalArgumentException("Cannot read " + file + ": permission is denied", e);
        } catch (IOException e) {
            throw new IllegalArgumentException("Cannot read " + file + ": " + e.getMessage(), e);
        }
    }

    /** Reads a stream to its end. The name is for messages. */
    public static String read(InputStream in, String name) throws IOException {
        return read(in, name, MAX_BYTES);
    }

    public static String read(InputStream in, String name, int maxBytes) throws IOException {
        byte[] bytes = in.readNBytes(maxBytes + 1);
        if (bytes.length > maxBytes) {
            throw new IllegalArgumentException(
                    "Cannot read " + name + ": it is larger than " + maxBytes / MEGABYTE + " MB");
        }
        Charset charset = charsetOf(bytes);
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        boolean broken = charset.newDecoder()
                .decode(ByteBuffer.wrap(bytes), decoded, true)
                .isError();
        String text = decoded.flip().toString().replaceAll("\r+\n|\r", "\n");
        if (broken) {
            // Which code page it is cannot be known, and a guess would silently change names.
            long line = text.chars().filter(c -> c == '\n').count() + 1;
            int column = text.length() - text.lastIndexOf('\n');
            throw new IllegalArgumentException("Cannot read " + name + ": line " + line + " is not valid " + charset
                    + " at column " + column + ". Save it as UTF-8");
        }
        // Tools add marks at the start, and DOS an end-of-file character.
        return text.replaceFirst("^\uFEFF+", "").replaceFirst("\u001A\\z", "");
    }

    /** Without a mark, the zero bytes of a first ASCII character tell the encoding. */
    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length >= 4 && bytes[0] == 0 && bytes[1] == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (bytes.length >= 2 && (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF))) {
            return UTF_16BE;
        }
        if (bytes.length >= 2 && (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE))) {
            return UTF_16LE;
        }
        return UTF_8;
    }
}
