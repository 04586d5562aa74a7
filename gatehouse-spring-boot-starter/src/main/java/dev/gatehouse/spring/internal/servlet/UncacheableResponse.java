package dev.gatehouse.spring.internal.servlet;

import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import org.jspecify.annotations.Nullable;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpHeaders;

/** A response with {@code Cache-Control: no-store}, whatever its handler asks for. */
final class UncacheableResponse extends HttpServletResponseWrapper {
    UncacheableResponse(HttpServletResponse response) {
        super(response);
        forbidStoring();
    }

    private void forbidStoring() {
        super.setHeader(HttpHeaders.CACHE_CONTROL, CacheControl.noStore().getHeaderValue());
    }

    @Override
    public void setHeader(String name, @Nullable String value) {
        if (!HttpHeaders.CACHE_CONTROL.equalsIgnoreCase(name)) {
            super.setHeader(name, value);
        }
    }

    @Override
    public void addHeader(String name, @Nullable String value) {
        if (!HttpHeaders.CACHE_CONTROL.equalsIgnoreCase(name)) {
            super.addHeader(name, value);
        }
    }

    @Override
    public void reset() {
        super.reset();
        forbidStoring();
    }
}
