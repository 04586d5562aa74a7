package dev.gatehouse.test.internal.matrix.http;

import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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
    private static final Pattern SECRET_HEADER = Pattern.compile("(?i)auth|token|secret|password|key|cookie|session");

    /** The content type of a request that has parts. */
    public static final String MULTIPART = MediaType.MULTIPART_FORM_DATA_VALUE + ";boundary=" + BOUNDARY;

    /** One part of a multipart body: a file, or a field when it has no file name. */
    public static final class Part {
        final String name;
        final @Nullable String filename;
        final byte[] content;
        final MediaType type;

        /** Makes a file whose name gives its type, or a text field. */
        public Part(String name, @Nullable String filename, byte[] content) {
            this(name, filename, content, typeOf(filename));
        }

        public Part(String name, @Nullable String filename, byte[] content, MediaType type) {
            this.type = type;
            this.name = name;
            this.filename = filename;
            this.content = content.clone();
        }

        private static MediaType typeOf(@Nullable String filename) {
            return filename == null
                    ? new MediaType(MediaType.TEXT_PLAIN, StandardCharsets.UTF_8)
                    : MediaTypeFactory.getMediaType(filename).orElse(MediaType.APPLICATION_OCTET_STREAM);
        }
    }

    public PreparedRequest withMethod(String newMethod) {
        return new PreparedRequest(newMethod, uri, headers, text, parts);
    }

    public PreparedRequest withHeader(String name, String value) {
        PreparedRequest copy = copy();
        copy.headers.set(name, value);
        return copy;
    }

    public PreparedRequest withTrailingSlash() {
        return withUri(URI.create(uri.toString().replaceFirst("(?=\\?)|$", "/")));
    }

    PreparedRequest withUri(URI newUri) {
        return new PreparedRequest(method, newUri, headers, text, parts);
    }

    /** Returns the request much as it goes over the wire. A header that is named like a secret is hidden. */
    public String inFull() {
        StringJoiner lines = new StringJoiner("\n").add(toString());
        headers.forEach((name, values) -> lines.add(name + ": "
                + (SECRET_HEADER.matcher(name).find()
                        ? "[hidden]"
                        : String.join(", ", values).replace(";boundary=" + BOUNDARY, ""))));
        if (text != null) {
            lines.add("").add(text);
        }
        for (Part part : parts) {
            lines.add("Part " + part.name + " (" + part.type + "): "
                    + (part.filename == null
                            ? new String(part.content, StandardCharsets.UTF_8)
                            : part.filename + ", " + part.content.length + " bytes"));
        }
        return lines.toString();
    }

    PreparedRequest copy() {
        HttpHeaders own = new HttpHeaders();
        headers.forEach((name, values) -> values.forEach(value -> own.add(name, value)));
        return new PreparedRequest(method, uri, own, text, parts);
    }

    /** Returns the pairs of the {@code Cookie} headers, which a mock request does not read by itself. */
    List<Map.Entry<String, String>> cookies() {
        List<String> lines = new ArrayList<>();
        headers.forEach((name, values) -> lines.addAll(name.equalsIgnoreCase(HttpHeaders.COOKIE) ? values : List.of()));
        return lines.stream()
                .flatMap(header -> Stream.of(header.split(";", -1)))
                .map(pair -> pair.split("=", 2))
                .filter(pair -> pair.length == 2)
                .map(pair -> Map.entry(pair[0].strip(), pair[1].strip()))
                .toList();
    }

    public boolean isSafe() {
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
                    + part.type + "\r\n\r\n"));
            body.writeBytes(part.content);
            body.writeBytes(utf8("\r\n"));
        }
        body.writeBytes(utf8("--" + BOUNDARY + "--\r\n"));
        return body.toByteArray();
    }

    /** The headers may hold a token. */
    @Override
    public String toString() {
        return method + " " + uri.getRawPath() + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
