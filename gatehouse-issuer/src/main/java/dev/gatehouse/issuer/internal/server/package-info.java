/** The socket, the routing, and the wiring of one issuer's parts. */
@NullMarked
package dev.gatehouse.issuer.internal.server;

import org.jspecify.annotations.NullMarked;
