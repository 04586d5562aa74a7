/** Measurements of Gatehouse beside its peers. {@code benchmarks/run} starts them. */
@NullMarked
package dev.gatehouse.benchmarks;

import org.jspecify.annotations.NullMarked;
