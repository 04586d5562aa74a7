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

    List<String> cookies(String name);

    /** Returns the query as it was sent, or nothing. */
    String rawQuery();

    /** Returns a header that an earlier filter has put into the response. */
    @Nullable
    String responseHeader(String name);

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
