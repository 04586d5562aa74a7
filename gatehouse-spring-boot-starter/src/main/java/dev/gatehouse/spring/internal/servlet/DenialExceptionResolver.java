package dev.gatehouse.spring.internal.servlet;

import dev.gatehouse.spring.internal.access.Denials;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;
import org.springframework.http.HttpStatusCode;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.util.ContentCachingResponseWrapper;

/**
 * Keeps a catch-all {@code @ExceptionHandler} from turning a denial into a server error. The app's handlers run as
 * usual, but their answer is held back. If it is a 5xx, the denial goes on to the filter chain instead.
 */
final class DenialExceptionResolver implements HandlerExceptionResolver, Ordered {
    private static final String RESOLVING = DenialExceptionResolver.class.getName();

    private final ObjectProvider<HandlerExceptionResolver> resolvers;

    DenialExceptionResolver(ObjectProvider<HandlerExceptionResolver> resolvers) {
        this.resolvers = resolvers;
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception thrown) {
        RuntimeException denial = Denials.ofAccessIn(thrown);
        if (denial == null
                || response.isCommitted()
                || request.getAttribute(GateControl.SEEN_ATTRIBUTE) == null
                || request.getAttribute(RESOLVING) != null) {
            return null;
        }
        HeldResponse held = new HeldResponse(response);
        ModelAndView view = askTheApp(request, held, handler, thrown);
        HttpStatusCode status = view == null ? null : view.getStatus();
        if (view == null || (status == null ? HttpStatusCode.valueOf(held.getStatus()) : status).is5xxServerError()) {
            held.discard();
            // Returning null would have the dispatcher run the app's handlers a second time.
            throw denial;
        }
        held.release();
        return view;
    }

    private @Nullable ModelAndView askTheApp(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception thrown) {
        request.setAttribute(RESOLVING, true);
        try {
            for (HandlerExceptionResolver resolver : resolvers.orderedStream().toList()) {
                ModelAndView view = resolver.resolveException(request, response, handler, thrown);
                if (view != null) {
                    return view;
                }
            }
            return null;
        } finally {
            request.removeAttribute(RESOLVING);
        }
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    /** A response that can be taken back, unless it is an error page or a redirect that is no server error. */
    private static final class HeldResponse extends ContentCachingResponseWrapper {
        private final Map<String, List<String>> headersBefore = new LinkedHashMap<>();

        HeldResponse(HttpServletResponse response) {
            super(response);
            response.getHeaderNames().forEach(name -> headersBefore.put(name, List.copyOf(response.getHeaders(name))));
        }

        @Override
        public void sendError(int status) throws IOException {
            if (HttpStatusCode.valueOf(status).is5xxServerError()) {
                setStatus(status);
            } else {
                super.sendError(status);
            }
        }

        @Override
        public void sendError(int status, String message) throws IOException {
            if (HttpStatusCode.valueOf(status).is5xxServerError()) {
                setStatus(status);
            } else {
                super.sendError(status, message);
            }
        }

        void discard() {
            HttpServletResponse response = (HttpServletResponse) getResponse();
            if (!response.isCommitted()) {
                response.reset();
                headersBefore.forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));
            }
        }

        void release() {
            try {
                copyBodyToResponse();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
