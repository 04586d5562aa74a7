/** Puts the kit into every Spring test context. */
@NullMarked
package dev.gatehouse.test.internal.wiring;

import org.jspecify.annotations.NullMarked;
