package dev.gatehouse.core.internal.support;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;

/** Decodes files and replies whose text starts with ASCII, and drops a byte-order mark. */
public final class Encodings {
    private Encodings() {}

    public static String decode(byte[] bytes) {
        String text = new String(bytes, encoding(bytes));
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** A zero byte or a byte-order mark gives UTF-16 away. */
    private static Charset encoding(byte[] bytes) {
        if (bytes.length < 2) {
            return UTF_8;
        }
        if (bytes[0] == 0 || bytes[0] == (byte) 0xFE) {
            return UTF_16BE;
        }
        return bytes[1] == 0 || bytes[0] == (byte) 0xFF ? UTF_16LE : UTF_8;
    }
}
