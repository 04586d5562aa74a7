package dev.gatehouse.test.internal.matrix.http;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.springframework.http.HttpHeaders;

/**
 * Makes a mock response act like a connection: the head goes out with the first flush, the body is not piled up in
 * memory, and writing fails once the client has left.
 */
final class StreamedResponse extends HttpServletResponseWrapper {
    static final String SESSION_COOKIE = "JSESSIONID";

    private static final int BUFFER_BYTES = 4096;

    private final HttpServletRequest request;
    private final Exchange exchange;
    private final ServletOutputStream stream = new Body();
    private final PrintWriter writer = new PrintWriter(new Text());

    StreamedResponse(HttpServletRequest request, HttpServletResponse response, Exchange exchange) {
        super(response);
        this.request = request;
        this.exchange = exchange;
    }

    @Override
    public ServletOutputStream getOutputStream() {
        return stream;
    }

    @Override
    public PrintWriter getWriter() {
        return writer;
    }

    @Override
    public void flushBuffer() throws IOException {
        requireClient();
        super.flushBuffer();
        sendHead(exchange, request, this);
    }

    /** A container would send the cookie of a session, and a mock response does not. */
    static void sendHead(Exchange exchange, HttpServletRequest request, HttpServletResponse response) {
        exchange.answered(response.getStatus(), each -> {
            response.getHeaderNames().forEach(name -> each.accept(name, List.copyOf(response.getHeaders(name))));
            HttpSession session = request.getSession(false);
            if (session != null) {
                List<String> cookies = new ArrayList<>(response.getHeaders(HttpHeaders.SET_COOKIE));
                cookies.add(SESSION_COOKIE + "=" + session.getId());
                each.accept(HttpHeaders.SET_COOKIE, cookies);
            }
        });
    }

    private void requireClient() throws IOException {
        if (exchange.hungUp.isDone()) {
            // Spring takes these words for a client that has left, and logs no error.
            throw new IOException("Broken pipe");
        }
    }

    /** Holds nothing back, since no container flushes the writer at the end. */
    private final class Text extends Writer {
        @Override
        public void write(char[] text, int offset, int length) throws IOException {
            stream.write(new String(text, offset, length).getBytes(StandardCharsets.UTF_8));
        }

        @Override
        public void flush() throws IOException {
            flushBuffer();
        }

        @Override
        public void close() throws IOException {
            flushBuffer();
        }
    }

    private final class Body extends ServletOutputStream {
        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            requireClient();
            exchange.received(bytes, offset, length);
            if (exchange.receivedBytes() >= BUFFER_BYTES) {
                flushBuffer();
            }
        }

        @Override
        public void flush() throws IOException {
            flushBuffer();
        }

        @Override
        public boolean isReady() {
            return true;
        }

        @Override
        public void setWriteListener(WriteListener listener) {
            throw new UnsupportedOperationException("Non-blocking servlet output needs a test with a real port");
        }
    }
}
