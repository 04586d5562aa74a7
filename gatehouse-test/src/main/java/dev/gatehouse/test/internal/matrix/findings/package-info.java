/** What looks wrong in a run, whatever the table says. */
@NullMarked
package dev.gatehouse.test.internal.matrix.findings;

import org.jspecify.annotations.NullMarked;
