package dev.gatehouse.test.internal.matrix.http;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.web.servlet.AbstractFilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.boot.web.servlet.ServletContextInitializerBeans;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpMethod;
import org.springframework.mock.web.MockAsyncContext;
import org.springframework.mock.web.MockHttpSession;
import org.springframework.mock.web.MockPart;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.MvcResult;
import org.springframework.test.web.servlet.RequestBuilder;
import org.springframework.test.web.servlet.request.AbstractMockHttpServletRequestBuilder;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.setup.DefaultMockMvcBuilder;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.WebApplicationContext;

/**
 * Hands requests to the app's servlet filters and Spring MVC. They run on a thread of their own, so that a handler
 * which never returns can be left, and the test's own identity cannot reach the app.
 */
final class MockServletTransport implements MatrixTransport {
    private static final String EXCHANGE = Exchange.class.getName();
    private static final ExecutorService THREADS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(null, task, "gatehouse-matrix", 0, false);
        thread.setDaemon(true);
        return thread;
    });

    private final MockMvc mvc;
    private final String servletPath;
    private volatile @Nullable MockHttpSession lastSession;

    MockServletTransport(ApplicationContext context, String servletPath) {
        this.servletPath = servletPath;
        DefaultMockMvcBuilder builder = MockMvcBuilders.webAppContextSetup((WebApplicationContext) context);
        Filter connection = MockServletTransport::connect;
        builder.addFilters(connection);
        for (ServletContextInitializer initializer : new ServletContextInitializerBeans(context)) {
            if (initializer instanceof AbstractFilterRegistrationBean<?> registration && registration.isEnabled()) {
                builder.addFilter(
                        Objects.requireNonNull(registration.getFilter()),
                        registration.getFilterName(),
                        registration.getInitParameters(),
                        registration.determineDispatcherTypes(),
                        registration.getUrlPatterns().toArray(String[]::new));
            }
        }
        mvc = builder.build();
    }

    @Override
    public String baseUrl() {
        return "http://localhost" + servletPath;
    }

    @Override
    public void start(Exchange exchange) {
        RequestBuilder request = request(exchange);
        Future<?> running = THREADS.submit(() -> run(exchange, request));
        exchange.onHangUp(() -> running.cancel(true));
    }

    private void run(Exchange exchange, RequestBuilder request) {
        try {
            MvcResult result = mvc.perform(request).andReturn();
            while (result.getRequest().isAsyncStarted()
                    && result.getRequest().getAsyncContext() instanceof MockAsyncContext async) {
                CountDownLatch dispatched = new CountDownLatch(1);
                async.addDispatchHandler(dispatched::countDown);
                dispatched.await();
                result = mvc.perform(MockMvcRequestBuilders.asyncDispatch(result))
                        .andReturn();
            }
            lastSession = (MockHttpSession) result.getRequest().getSession(false);
            StreamedResponse.sendHead(exchange, result.getRequest(), result.getResponse());
        } catch (Exception | AssertionError failure) {
            exchange.failed(failure);
            exchange.answered(500, headers -> {});
        } finally {
            exchange.end();
        }
    }

    private RequestBuilder request(Exchange exchange) {
        PreparedRequest outgoing = exchange.sent;
        HttpMethod method = HttpMethod.valueOf(outgoing.method());
        AbstractMockHttpServletRequestBuilder<?> request;
        if (outgoing.parts().isEmpty()) {
            request = MockMvcRequestBuilders.request(method, outgoing.uri());
            if (outgoing.text() != null) {
                request.content(outgoing.body());
            }
        } else {
            request = MockMvcRequestBuilders.multipart(method, outgoing.uri());
            Object parts = outgoing.parts().stream()
                    .map(part -> new MockPart(part.name, part.filename, part.content, part.type))
                    .toArray(MockPart[]::new);
            // By name, because the method's return type differs between Boot 3 and Boot 4.
            ReflectionTestUtils.invokeMethod(request, "part", parts);
        }
        request.servletPath(servletPath).headers(outgoing.headers()).requestAttr(EXCHANGE, exchange);
        Cookie[] cookies = outgoing.cookies().stream()
                .map(cookie -> new Cookie(cookie.getKey(), cookie.getValue()))
                .toArray(Cookie[]::new);
        if (cookies.length > 0) {
            request.cookie(cookies);
        }
        MockHttpSession session = lastSession;
        if (session != null
                && outgoing.cookies().contains(Map.entry(StreamedResponse.SESSION_COOKIE, session.getId()))) {
            request.session(session);
        }
        return request;
    }

    private static void connect(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        boolean first = request.getDispatcherType() == DispatcherType.REQUEST;
        chain.doFilter(
                request,
                first && request.getAttribute(EXCHANGE) instanceof Exchange exchange
                        ? new StreamedResponse((HttpServletRequest) request, (HttpServletResponse) response, exchange)
                        : response);
    }
}
