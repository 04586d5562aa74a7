/** Finds where the app takes tokens, and asks what it makes of one. */
@NullMarked
package dev.gatehouse.test.internal.authentication;

import org.jspecify.annotations.NullMarked;
