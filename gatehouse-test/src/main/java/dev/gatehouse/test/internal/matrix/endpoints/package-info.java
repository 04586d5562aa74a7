/** Lists the endpoints of a running app. */
@NullMarked
package dev.gatehouse.test.internal.matrix.endpoints;

import org.jspecify.annotations.NullMarked;
