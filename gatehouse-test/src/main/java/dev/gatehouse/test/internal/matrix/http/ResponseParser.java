package dev.gatehouse.test.internal.matrix.http;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.util.Assert;

/** Reads one HTTP/1.1 response from its bytes, in whatever pieces they arrive, and reports it to the exchange. */
final class ResponseParser {
    private static final int LONGEST_HEAD = 256 * 1024;
    private static final Pattern STATUS_LINE = Pattern.compile("HTTP/1\\.[01] (\\d{3})( .*)?");

    private enum Part {
        STATUS,
        HEADERS,
        BODY,
        BODY_UNTIL_CLOSE,
        CHUNK_SIZE,
        CHUNK,
        TRAILERS,
        END
    }

    private final Exchange exchange;
    private final StringBuilder line = new StringBuilder();
    private final Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private Part part = Part.STATUS;
    private int status;
    private int headBytes;
    private long remaining;

    ResponseParser(Exchange exchange) {
        this.exchange = exchange;
    }

    boolean hasEnded() {
        return part == Part.END;
    }

    /** Whether the connection can take another request once this response has ended. */
    boolean keepsConnection() {
        return !says(HttpHeaders.CONNECTION, "close");
    }

    void read(byte[] bytes, int length) throws IOException {
        int index = 0;
        while (index < length && part != Part.END) {
            if (part == Part.BODY || part == Part.CHUNK || part == Part.BODY_UNTIL_CLOSE) {
                int taken = (int) Math.min(remaining, length - index);
                exchange.received(bytes, index, taken);
                index += taken;
                remaining -= taken;
                if (remaining == 0) {
                    part = part == Part.CHUNK ? Part.CHUNK_SIZE : Part.END;
                }
            } else {
                readLineCharacter((char) (bytes[index++] & 0xFF));
            }
        }
    }

    void connectionClosed() throws EOFException {
        if (part != Part.BODY_UNTIL_CLOSE) {
            throw new EOFException("The app closed the connection before its answer had ended");
        }
    }

    private void readLineCharacter(char character) throws IOException {
        if (++headBytes > LONGEST_HEAD) {
            throw new IOException("The answer's headers are longer than " + LONGEST_HEAD + " bytes");
        }
        if (character != '\n') {
            line.append(character);
            return;
        }
        String text = line.toString().strip();
        line.setLength(0);
        try {
            readLine(text);
        } catch (IllegalArgumentException malformed) {
            throw new IOException("The app's answer is not HTTP/1.1");
        }
    }

    private void readLine(String text) {
        if (part == Part.STATUS) {
            Matcher statusLine = STATUS_LINE.matcher(text);
            Assert.isTrue(statusLine.matches(), "status line");
            status = Integer.parseInt(statusLine.group(1));
            headers.clear();
            part = Part.HEADERS;
        } else if (part == Part.HEADERS && text.isEmpty()) {
            part = afterHeaders();
        } else if (part == Part.HEADERS) {
            int colon = text.indexOf(':');
            Assert.isTrue(colon > 0, "header");
            headers.computeIfAbsent(text.substring(0, colon), name -> new ArrayList<>())
                    .add(text.substring(colon + 1).strip());
        } else if (part == Part.CHUNK_SIZE && !text.isEmpty()) {
            remaining = size(text.split(";", 2)[0].strip(), 16);
            headBytes = 0;
            part = remaining == 0 ? Part.TRAILERS : Part.CHUNK;
        } else if (part == Part.TRAILERS && text.isEmpty()) {
            part = Part.END;
        }
    }

    private Part afterHeaders() {
        if (status < 200) {
            return Part.STATUS;
        }
        exchange.answered(status, headers::forEach);
        if (status == 204 || status == 304 || exchange.sent.method().equals("HEAD")) {
            return Part.END;
        }
        if (says(HttpHeaders.TRANSFER_ENCODING, "chunked")) {
            return Part.CHUNK_SIZE;
        }
        List<String> length = headers.get(HttpHeaders.CONTENT_LENGTH);
        remaining = length == null ? Long.MAX_VALUE : size(length.get(0), 10);
        return length == null ? Part.BODY_UNTIL_CLOSE : remaining == 0 ? Part.END : Part.BODY;
    }

    private boolean says(String header, String word) {
        return headers.getOrDefault(header, List.of())
                .toString()
                .toLowerCase(Locale.ROOT)
                .contains(word);
    }

    private static long size(String digits, int radix) {
        long size = Long.parseLong(digits, radix);
        Assert.isTrue(size >= 0, "size");
        return size;
    }
}
