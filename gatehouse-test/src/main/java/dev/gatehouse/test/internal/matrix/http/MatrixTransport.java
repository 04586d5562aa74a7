package dev.gatehouse.test.internal.matrix.http;

/** Carries requests to one server, or to one application context. */
interface MatrixTransport {

    /** Returns what goes before an endpoint's path: scheme, host, port and any base path. */
    String baseUrl();

    /** Starts the exchange's request without waiting, and reports the answer to the exchange. */
    void start(Exchange exchange);
}
