package dev.gatehouse.core.internal.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.core.internal.token.Json;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The text of a key file, tidied of what editors, YAML and environment variables do to it. */
final class KeyText {
    static final int MAX_BYTES = 256 * 1024;
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN\\s+([A-Z0-9 ]+)-----([^-]*)-----END\\s+\\1-----");

    private final String text;

    KeyText(byte[] bytes) {
        if (bytes.length > MAX_BYTES) {
            throw new IllegalArgumentException(
                    "The file is larger than " + MAX_BYTES / 1024 + " KB, so it is not a key.");
        }
        text = new String(bytes, encoding(bytes))
                .replace("\uFEFF", "")
                .replace('\u00A0', ' ')
                // An environment file may leave line breaks escaped, and quotes in place.
                .replaceAll("\\\\+[nr]", "\n")
                .strip()
                .replaceFirst("(?s)^([\"'])(.*)\\1$", "$2")
                .strip();
    }

    /** A key's text starts with ASCII, so a zero byte or a byte-order mark gives UTF-16 away. */
    private static Charset encoding(byte[] bytes) {
        if (bytes.length < 2) {
            return UTF_8;
        }
        if (bytes[0] == 0 || bytes[0] == (byte) 0xFE) {
            return StandardCharsets.UTF_16BE;
        }
        return bytes[1] == 0 || bytes[0] == (byte) 0xFF ? StandardCharsets.UTF_16LE : UTF_8;
    }

    boolean isJson() {
        return text.startsWith("{");
    }

    Map<String, Object> json() {
        try {
            return Json.parseObject(text.getBytes(UTF_8));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("The key starts like a JWK but " + e.getMessage() + ".");
        }
    }

    boolean mentions(String words) {
        return text.contains(words);
    }

    /** Returns the PEM blocks. Text with no markers at all is one block with an empty label. */
    List<Block> blocks() {
        List<Block> blocks = BLOCK.matcher(text)
                .results()
                .map(block -> new Block(block.group(1), block.group(2)))
                .toList();
        if (blocks.size() != text.split("-----BEGIN", -1).length - 1) {
            throw new IllegalArgumentException(
                    "A BEGIN line has no matching END line. The key may have been cut short.");
        }
        return blocks.isEmpty() ? List.of(new Block("", text)) : blocks;
    }

    record Block(String label, String body) {
        byte[] bytes() {
            try {
                return Base64.getDecoder().decode(body.replaceAll("\\s", ""));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(
                        "The key is not PEM or JWK text: it has characters that are not base64.");
            }
        }

        @Override
        public String toString() {
            return label;
        }
    }
}
