package dev.gatehouse.spring.internal.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.spring.RefusalResponse;
import dev.gatehouse.spring.internal.endpoints.Reply;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Sends a reply without {@code sendError}, whose error page would replace the body. */
final class ServletReplies {
    private ServletReplies() {}

    /** A refused include is left out of its page, and a refused error page leaves the error's own status. */
    static void refuse(RefusalResponse refusal, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        DispatcherType dispatch = request.getDispatcherType();
        if (dispatch != DispatcherType.INCLUDE && dispatch != DispatcherType.ERROR && !response.isCommitted()) {
            send(Reply.of(refusal), response);
        }
    }

    static void send(Reply reply, HttpServletResponse response) throws IOException {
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
