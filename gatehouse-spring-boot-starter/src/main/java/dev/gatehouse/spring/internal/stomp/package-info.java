/** Authenticates STOMP connections over WebSocket, and ends them with their tokens. */
@NullMarked
package dev.gatehouse.spring.internal.stomp;

import org.jspecify.annotations.NullMarked;
