/** A WebFlux API. Its routes are in {@code application.yaml}, and its service has method security. */
@NullMarked
package dev.gatehouse.examples.messages;

import org.jspecify.annotations.NullMarked;
