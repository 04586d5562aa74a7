package dev.gatehouse.test.internal.matrix.http;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.web.filter.OncePerRequestFilter;

/** The outermost servlet filter: notes which handler a matrix request met, and why it was refused or failed. */
final class ServletProbe extends OncePerRequestFilter implements Ordered {
    private final Probe probe;

    ServletProbe(Probe probe) {
        this.probe = probe;
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    protected boolean shouldNotFilterErrorDispatch() {
        return false;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        Exchange exchange = probe.find(request.getHeader(Probe.HEADER));
        if (exchange != null && request.getDispatcherType() == DispatcherType.REQUEST) {
            noteChain(exchange, request);
            watch(exchange, request, response, chain);
            return;
        }
        if (exchange != null && request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer status) {
            exchange.turnedToErrorPage(status);
        }
        chain.doFilter(request, response);
    }

    private void noteChain(Exchange exchange, HttpServletRequest request) {
        try {
            probe.chains().entrySet().stream()
                    .filter(chain -> ((SecurityFilterChain) chain.getValue()).matches(request))
                    .findFirst()
                    .ifPresent(chain -> exchange.tookChain(chain.getKey()));
        } catch (RuntimeException needsLaterFilters) {
            // The name only groups the checks of the whole app, so the request must not fail for it.
        }
    }

    private static void watch(
            Exchange exchange, HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        if (!exchange.sent.isSafe()) {
            // Anyone can get a CSRF token, so the 403 for lacking one would only hide the rule behind it.
            CsrfFilter.skipRequest(request);
        }
        Map<String, Object> attributes = new ConcurrentHashMap<>();
        exchange.watch(attributes, () -> null);
        try {
            chain.doFilter(new Recording(request, exchange, attributes), response);
        } catch (ServletException | IOException | RuntimeException failure) {
            exchange.failed(failure);
            throw failure;
        }
        if (request.isAsyncStarted()) {
            String contentType = response.getContentType();
            exchange.watch(attributes, () -> contentType);
            // A container notices a closed connection only on a write, and would hold a silent stream open.
            AsyncContext async = request.getAsyncContext();
            exchange.onHangUp(async::complete);
        }
    }

    /** Keeps each attribute's first value, as a forward replaces the handler and a container recycles the request. */
    private static final class Recording extends HttpServletRequestWrapper {
        private final Exchange exchange;
        private final Map<String, Object> attributes;

        Recording(HttpServletRequest request, Exchange exchange, Map<String, Object> attributes) {
            super(request);
            this.exchange = exchange;
            this.attributes = attributes;
        }

        @Override
        public void setAttribute(String name, @Nullable Object value) {
            if (value instanceof Throwable failure) {
                exchange.failed(failure);
            } else if (value != null) {
                attributes.putIfAbsent(name, value);
            }
            super.setAttribute(name, value);
        }
    }
}
