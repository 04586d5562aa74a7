/** The seam that the test kit uses. Nothing on an app's run-time class path implements {@code IssuerOverride}. */
@NullMarked
package dev.gatehouse.spring.internal.testsupport;

import org.jspecify.annotations.NullMarked;
