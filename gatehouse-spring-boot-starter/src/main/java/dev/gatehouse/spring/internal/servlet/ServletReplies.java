package dev.gatehouse.spring.internal.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.spring.internal.endpoints.Reply;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Sends a reply without {@code sendError}, whose error page would replace the body. */
final class ServletReplies {
    private ServletReplies() {}

    static void send(Reply reply, HttpServletResponse response) throws IOException {
        // An include, or an async dispatch, can come after the answer has begun. Its handler is then just left out.
        if (response.isCommitted()) {
            return;
        }
        byte[] body = reply.body().getBytes(UTF_8);
        response.resetBuffer();
        response.setStatus(reply.status());
        reply.headers().forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));
        response.setContentLength(body.length);
        try {
            response.getOutputStream().write(body);
        } catch (IllegalStateException handlerTookTheWriter) {
            response.getWriter().write(reply.body());
        }
    }
}
