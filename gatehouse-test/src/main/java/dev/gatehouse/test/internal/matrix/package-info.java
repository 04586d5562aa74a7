/** The access matrix: calls every endpoint as every caller, and compares the answers with the reviewed table. */
@NullMarked
package dev.gatehouse.test.internal.matrix;

import org.jspecify.annotations.NullMarked;
