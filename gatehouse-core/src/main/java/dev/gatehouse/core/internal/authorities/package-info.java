/** Turns claims into authorities. */
@NullMarked
package dev.gatehouse.core.internal.authorities;

import org.jspecify.annotations.NullMarked;
