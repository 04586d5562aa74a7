/** An API on stock Spring Security. Gatehouse appears only in its tests. */
@NullMarked
package dev.gatehouse.examples.quickstart;

import org.jspecify.annotations.NullMarked;
