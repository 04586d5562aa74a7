/** Turns a verified token into Spring Security's own types. */
@NullMarked
package dev.gatehouse.spring.internal.authentication;

import org.jspecify.annotations.NullMarked;
