/** Remembers what was revoked. */
@NullMarked
package dev.gatehouse.core.internal.revocation;

import org.jspecify.annotations.NullMarked;
