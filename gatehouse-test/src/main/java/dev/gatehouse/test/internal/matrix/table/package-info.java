/** Reads and writes the Markdown table of who may call what. */
@NullMarked
package dev.gatehouse.test.internal.matrix.table;

import org.jspecify.annotations.NullMarked;
