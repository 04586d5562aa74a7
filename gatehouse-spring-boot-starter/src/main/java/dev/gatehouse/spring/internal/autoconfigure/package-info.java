/** Wires the beans together. */
@NullMarked
package dev.gatehouse.spring.internal.autoconfigure;

import org.jspecify.annotations.NullMarked;
