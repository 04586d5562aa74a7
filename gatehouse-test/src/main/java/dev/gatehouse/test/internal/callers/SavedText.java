package dev.gatehouse.test.internal.callers;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Decodes a JSON file in any Unicode encoding that an editor saves, and guesses at no other. */
final class SavedText {
    private static final char BYTE_ORDER_MARK = '\uFEFF';

    private SavedText() {}

    static String decode(String source, byte[] bytes) {
        Charset charset = charset(bytes);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        boolean broken =
                charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
        String decoded = text.flip().toString();
        if (broken) {
            long line = decoded.chars().filter(c -> c == '\n').count() + 1;
            int column = decoded.length() - decoded.lastIndexOf('\n');
            throw new IllegalArgumentException(source + " is not valid " + charset + " at line " + line + ", column "
                    + column + ". Save it as UTF-8.");
        }
        int start = 0;
        while (start < decoded.length() && decoded.charAt(start) == BYTE_ORDER_MARK) {
            start++;
        }
        return decoded.substring(start);
    }

    /** JSON starts with a byte-order mark or an ASCII character, so its first bytes give the encoding away. */
    private static Charset charset(byte[] bytes) {
        int start = bytes.length < 4 ? -1 : ByteBuffer.wrap(bytes).getInt();
        if (start >>> 16 == 0) {
            return Charset.forName("UTF-32BE");
        } else if ((start & 0xFFFF) == 0) {
            return Charset.forName("UTF-32LE");
        } else if (start >>> 16 == 0xFEFF || start >>> 24 == 0) {
            return StandardCharsets.UTF_16BE;
        } else if (start >>> 16 == 0xFFFE || (start & 0xFF0000) == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}
