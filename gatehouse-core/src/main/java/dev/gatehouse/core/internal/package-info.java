/** The verifier, which takes a token through the steps that the packages below are named for. */
@NullMarked
package dev.gatehouse.core.internal;

import org.jspecify.annotations.NullMarked;
