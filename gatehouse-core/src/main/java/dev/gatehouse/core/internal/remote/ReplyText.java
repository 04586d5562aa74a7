package dev.gatehouse.core.internal.remote;

import dev.gatehouse.core.internal.support.Encodings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** Turns a reply's bytes into text. JSON should be plain UTF-8, and real servers also send other things. */
final class ReplyText {
    // The UTF encodings are told apart by their first bytes.
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset=\"?(?!utf)([a-z][\\w-]*)");

    private ReplyText() {}

    /** Throws {@link IllegalArgumentException}. */
    static String of(HttpResponse<byte[]> reply) {
        boolean packed = reply.headers()
                .firstValue("Content-Encoding")
                .filter("gzip"::equalsIgnoreCase)
                .isPresent();
        byte[] bytes = packed ? unpack(reply.body()) : reply.body();
        Matcher declared =
                CHARSET.matcher(reply.headers().firstValue("Content-Type").orElse(""));
        // Never guessed from the content: two different names could then decode alike.
        return declared.find() && Charset.isSupported(declared.group(1))
                ? new String(bytes, Charset.forName(declared.group(1)))
                : Encodings.decode(bytes);
    }

    private static byte[] unpack(byte[] packed) {
        try (InputStream content = new GZIPInputStream(new ByteArrayInputStream(packed))) {
            byte[] bytes = content.readNBytes(BoundedBody.MAX_BYTES + 1);
            if (bytes.length > BoundedBody.MAX_BYTES) {
                throw new IllegalArgumentException("unpacks to more than " + BoundedBody.MAX_BYTES + " bytes");
            }
            return bytes;
        } catch (IOException e) {
            throw new IllegalArgumentException("is not valid gzip");
        }
    }
}
