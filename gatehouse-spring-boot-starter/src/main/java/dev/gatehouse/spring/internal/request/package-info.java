/** Finds the token in a request, and checks that its sender may use it. */
@NullMarked
package dev.gatehouse.spring.internal.request;

import org.jspecify.annotations.NullMarked;
