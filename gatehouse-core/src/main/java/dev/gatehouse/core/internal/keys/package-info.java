/** Verifies signatures, and keeps the keys for it. */
@NullMarked
package dev.gatehouse.core.internal.keys;

import org.jspecify.annotations.NullMarked;
