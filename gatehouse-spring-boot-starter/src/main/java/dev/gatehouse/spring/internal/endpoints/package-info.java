/** The addresses that Gatehouse answers itself, ahead of every filter chain. */
@NullMarked
package dev.gatehouse.spring.internal.endpoints;

import org.jspecify.annotations.NullMarked;
