/** Reads token text. Nothing here is verified yet. */
@NullMarked
package dev.gatehouse.core.internal.token;

import org.jspecify.annotations.NullMarked;
