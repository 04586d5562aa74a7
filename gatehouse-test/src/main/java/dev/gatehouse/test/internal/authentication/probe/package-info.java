/** Finds out what a stock app wants in a token, by asking its own validators and converters. */
@NullMarked
package dev.gatehouse.test.internal.authentication.probe;

import org.jspecify.annotations.NullMarked;
