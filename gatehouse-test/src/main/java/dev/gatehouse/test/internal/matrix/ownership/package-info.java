/** Finds out whose objects a caller reaches. */
@NullMarked
package dev.gatehouse.test.internal.matrix.ownership;

import org.jspecify.annotations.NullMarked;
