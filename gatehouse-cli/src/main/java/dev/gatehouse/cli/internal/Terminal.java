package dev.gatehouse.cli.internal;

import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.regex.Pattern;

/** Keeps text from tokens, files and servers from acting on the terminal. */
final class Terminal {
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private Terminal() {}

    /** Escapes what is invisible, and what the terminal's encoding would turn into a question mark. */
    static String safe(String text) {
        CharsetEncoder encoder = Charset.defaultCharset().newEncoder();
        StringBuilder safe = new StringBuilder();
        text.codePoints().mapToObj(Character::toString).forEach(character -> {
            if (INVISIBLE.matcher(character).matches() || !encoder.canEncode(character)) {
                character.chars().forEach(unit -> safe.append(String.format("\\u%04x", unit)));
            } else {
                safe.append(character);
            }
        });
        return safe.toString();
    }
}
