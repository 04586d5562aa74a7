package dev.gatehouse.core.internal.remote;

import dev.gatehouse.core.internal.support.Encodings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.util.zip.GZIPInputStream;

/** Turns a reply's bytes into text. JSON should be plain UTF-8, and real servers also send other things. */
final class ReplyText {
    private ReplyText() {}

    /** Throws {@link IllegalArgumentException}. */
    static String of(HttpResponse<byte[]> reply) {
        boolean packed = reply.headers()
                .firstValue("Content-Encoding")
                .filter("gzip"::equalsIgnoreCase)
                .isPresent();
        // A declared charset is ignored. Servers often declare Latin-1 and send UTF-8, so obeying it would rename
        // their users, and choosing by the content would let two different names decode alike.
        return Encodings.decode(packed ? unpack(reply.body()) : reply.body());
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
