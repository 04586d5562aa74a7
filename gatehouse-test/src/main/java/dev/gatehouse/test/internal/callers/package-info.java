/** Turns annotations and claims files into callers, and makes a test run as one. */
@NullMarked
package dev.gatehouse.test.internal.callers;

import org.jspecify.annotations.NullMarked;
