/** Applies the route's rule. */
@NullMarked
package dev.gatehouse.spring.internal.routes;

import org.jspecify.annotations.NullMarked;
