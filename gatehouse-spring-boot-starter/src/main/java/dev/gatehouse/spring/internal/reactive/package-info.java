/** Translates between Gatehouse and WebFlux, and keeps whatever may block off the event loop. */
@NullMarked
package dev.gatehouse.spring.internal.reactive;

import org.jspecify.annotations.NullMarked;
