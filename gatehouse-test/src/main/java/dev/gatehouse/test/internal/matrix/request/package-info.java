/** Builds a request from the test's example, the mapping and the handler's parameters. */
@NullMarked
package dev.gatehouse.test.internal.matrix.request;

import org.jspecify.annotations.NullMarked;
