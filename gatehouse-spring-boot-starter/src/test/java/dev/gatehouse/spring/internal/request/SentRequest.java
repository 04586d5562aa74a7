package dev.gatehouse.spring.internal.request;

import java.net.URI;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.http.server.PathContainer;

/** A request with header lines such as "Origin: x". Each "Cookie: name=value" line is one cookie. */
record SentRequest(String method, String url, List<String> headerLines, Map<String, String> response)
        implements RequestView {

    private List<String> valuesAfter(String start) {
        return headerLines.stream()
                .filter(line -> line.startsWith(start))
                .map(line -> line.substring(start.length()))
                .toList();
    }

    @Override
    public List<String> headers(String name) {
        return valuesAfter(name + ": ");
    }

    @Override
    public List<String> cookies(String name) {
        return valuesAfter("Cookie: " + name + "=");
    }

    @Override
    public String responseHeader(String name) {
        return response.get(name);
    }

    @Override
    public PathContainer path() {
        return PathContainer.parsePath(URI.create(url).getRawPath());
    }

    @Override
    public String rawQuery() {
        return Objects.requireNonNullElse(URI.create(url).getRawQuery(), "");
    }

    @Override
    public X509Certificate clientCertificate() {
        return null;
    }

    @Override
    public Object attribute(String name) {
        return null;
    }

    @Override
    public void setAttribute(String name, Object value) {}

    @Override
    public Object details() {
        return null;
    }
}
