package dev.gatehouse.spring.internal.request;

import java.security.cert.X509Certificate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;

/** A request as both web stacks can show it. */
public interface RequestView {

    String method();

    /** Returns the path that the app's own mappings see. */
    PathContainer path();

    List<String> headers(String name);

    /** Returns the address that the client called. */
    String url();

    @Nullable
    X509Certificate clientCertificate();

    @Nullable
    Object attribute(String name);

    void setAttribute(String name, Object value);

    /** Returns what goes into {@code Authentication.getDetails()}. */
    @Nullable
    Object details();
}
