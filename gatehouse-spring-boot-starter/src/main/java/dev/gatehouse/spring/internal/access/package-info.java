/** Takes a request through the steps. Each decision is made here once; the web adapters only translate. */
@NullMarked
package dev.gatehouse.spring.internal.access;

import org.jspecify.annotations.NullMarked;
