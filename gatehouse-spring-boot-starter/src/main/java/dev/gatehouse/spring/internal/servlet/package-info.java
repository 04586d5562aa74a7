/** Translates between Gatehouse and the servlet stack. */
@NullMarked
package dev.gatehouse.spring.internal.servlet;

import org.jspecify.annotations.NullMarked;
