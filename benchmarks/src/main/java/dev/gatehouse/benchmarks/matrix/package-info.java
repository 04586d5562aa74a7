/** How long the access matrix takes. */
@NullMarked
package dev.gatehouse.benchmarks.matrix;

import org.jspecify.annotations.NullMarked;
