/** Requests, responses, OAuth errors and injected faults, over the JDK's HTTP server. */
@NullMarked
package dev.gatehouse.issuer.internal.http;

import org.jspecify.annotations.NullMarked;
