/** Binds the properties, and explains their mistakes. */
@NullMarked
package dev.gatehouse.spring.internal.config;

import org.jspecify.annotations.NullMarked;
