/** Sets a run against the reviewed table, and shows the result as tests and as a page. */
@NullMarked
package dev.gatehouse.test.internal.matrix.report;

import org.jspecify.annotations.NullMarked;
