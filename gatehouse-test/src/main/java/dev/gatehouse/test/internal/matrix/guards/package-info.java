/** Tells which method security a handler can meet, and which of it a request did meet. */
@NullMarked
package dev.gatehouse.test.internal.matrix.guards;

import org.jspecify.annotations.NullMarked;
