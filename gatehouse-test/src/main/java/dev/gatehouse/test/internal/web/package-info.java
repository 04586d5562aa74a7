/** Puts a test's token on its requests, and watches that the app reads it. */
@NullMarked
package dev.gatehouse.test.internal.web;

import org.jspecify.annotations.NullMarked;
