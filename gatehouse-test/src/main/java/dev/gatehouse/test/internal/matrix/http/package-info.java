/** Sends one request to the app, and watches it from inside. */
@NullMarked
package dev.gatehouse.test.internal.matrix.http;

import org.jspecify.annotations.NullMarked;
