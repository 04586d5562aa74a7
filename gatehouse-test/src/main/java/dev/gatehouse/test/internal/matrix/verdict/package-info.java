/** Sends one request, and decides what its answer proves about access. */
@NullMarked
package dev.gatehouse.test.internal.matrix.verdict;

import org.jspecify.annotations.NullMarked;
