/** Checks of the whole app: tokens that it should refuse, and other ways in. */
@NullMarked
package dev.gatehouse.test.internal.matrix.checks;

import org.jspecify.annotations.NullMarked;
