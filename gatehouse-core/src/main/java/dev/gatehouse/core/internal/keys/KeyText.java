package dev.gatehouse.core.internal.keys;

import dev.gatehouse.core.internal.support.Encodings;
import dev.gatehouse.core.internal.token.Json;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The text of a key file, tidied of what editors, YAML and environment variables do to it. */
final class KeyText {
    static final int MAX_BYTES = 256 * 1024;
    private static final int OBJECT_IDENTIFIER_TAG = 6;
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN\\s+([A-Z0-9 ]+)-----([^-]*)-----END\\s+\\1-----");

    private final String written;
    private final String text;

    KeyText(byte[] bytes) {
        if (bytes.length > MAX_BYTES) {
            throw new IllegalArgumentException(
                    "The file is larger than " + MAX_BYTES / 1024 + " KB, so it is not a key.");
        }
        written = (isDer(bytes) ? Base64.getEncoder().encodeToString(bytes) : Encodings.decode(bytes))
                .replace("\uFEFF", "");
        // An environment file may leave line breaks and quotes escaped, and the outer quotes in place.
        text = written.replace('\u00A0', ' ')
                .replaceAll("\\\\+[nr]|[\\n\\r\\t]", " ")
                .strip()
                .replaceFirst("^([\"'])(.*)\\1$", "$2")
                .strip();
    }

    /** DER starts with a sequence's tag and holds an object identifier's, which is no character of any text. */
    private static boolean isDer(byte[] bytes) {
        String latin1 = new String(bytes, StandardCharsets.ISO_8859_1);
        return latin1.startsWith("0") && latin1.indexOf(OBJECT_IDENTIFIER_TAG) > 0;
    }

    boolean isJson() {
        return text.startsWith("{");
    }

    /** Valid JSON is read as it was written, because tidying changes what its escapes mean. */
    Map<String, Object> json() {
        String problem = "";
        for (String candidate : List.of(written, text, text.replace("\\\"", "\""))) {
            try {
                return Json.parseDocument(candidate);
            } catch (IllegalArgumentException e) {
                problem = String.valueOf(e.getMessage());
            }
        }
        throw new IllegalArgumentException("The key starts like a JWK but " + problem + ".");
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
