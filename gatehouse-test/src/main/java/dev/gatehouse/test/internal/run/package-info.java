/** What the kit knows about the test that a thread is running. */
@NullMarked
package dev.gatehouse.test.internal.run;

import org.jspecify.annotations.NullMarked;
