/** Makes up values that fit a handler's types and constraints. */
@NullMarked
package dev.gatehouse.test.internal.matrix.values;

import org.jspecify.annotations.NullMarked;
