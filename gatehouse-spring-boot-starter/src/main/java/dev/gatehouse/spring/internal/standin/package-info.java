/** The seam that the test kit uses. Nothing on an app's run-time class path implements {@code IssuerStandIn}. */
@NullMarked
package dev.gatehouse.spring.internal.standin;

import org.jspecify.annotations.NullMarked;
