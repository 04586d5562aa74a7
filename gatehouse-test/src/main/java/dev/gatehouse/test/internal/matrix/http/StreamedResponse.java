package dev.gatehouse.test.internal.matrix.http;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/**
 * Makes a mock response act like a connection: the head goes out with the first flush, the body is not piled up in
 * memory, and writing fails once the client has left.
 */
final class StreamedResponse extends HttpServletResponseWrapper {
    private final Exchange exchange;
    private final ServletOutputStream stream = new Body();
    private final PrintWriter writer = new PrintWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));

    StreamedResponse(HttpServletResponse response, Exchange exchange) {
        super(response);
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
        exchange.answered(getStatus(), this::getHeader);
    }

    private void requireClient() throws IOException {
        if (exchange.hungUp.isDone()) {
            // Spring takes these words for a client that has left, and logs no error.
            throw new IOException("Broken pipe");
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
            if (exchange.isFull()) {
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
