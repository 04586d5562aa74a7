package dev.gatehouse.test.internal.matrix.http;

import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.MediaTypeFactory;

/**
 * A request, ready to send.
 *
 * @param text the body; null when there is none, or when it is made of parts
 */
public record PreparedRequest(
        String method,
        URI uri,
        HttpHeaders headers,
        @Nullable String text,
        List<Part> parts) {
    private static final String BOUNDARY = UUID.randomUUID().toString();

    /** The content type of a request that has parts. */
    public static final String MULTIPART = MediaType.MULTIPART_FORM_DATA_VALUE + ";boundary=" + BOUNDARY;

    /** One part of a multipart body: a file, or a field when it has no file name. */
    public static final class Part {
        final String name;
        final @Nullable String filename;
        final byte[] content;

        public Part(String name, @Nullable String filename, byte[] content) {
            this.name = name;
            this.filename = filename;
            this.content = content.clone();
        }

        MediaType type() {
            return filename == null
                    ? new MediaType(MediaType.TEXT_PLAIN, StandardCharsets.UTF_8)
                    : MediaTypeFactory.getMediaType(filename).orElse(MediaType.APPLICATION_OCTET_STREAM);
        }
    }

    boolean isSafe() {
        return method.equals("GET") || method.equals("HEAD") || method.equals("OPTIONS");
    }

    byte[] body() {
        if (parts.isEmpty()) {
            return text == null ? new byte[0] : utf8(text);
        }
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        for (Part part : parts) {
            ContentDisposition disposition = ContentDisposition.formData()
                    .name(part.name)
                    .filename(part.filename)
                    .build();
            body.writeBytes(utf8("--" + BOUNDARY + "\r\nContent-Disposition: " + disposition + "\r\nContent-Type: "
                    + part.type() + "\r\n\r\n"));
            body.writeBytes(part.content);
            body.writeBytes(utf8("\r\n"));
        }
        body.writeBytes(utf8("--" + BOUNDARY + "--\r\n"));
        return body.toByteArray();
    }

    /** The headers hold a token. */
    @Override
    public String toString() {
        return method + " " + uri.getRawPath() + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
