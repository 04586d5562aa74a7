/** What every other package of the kit may use: optional libraries, and the registration of beans. */
@NullMarked
package dev.gatehouse.test.internal.support;

import org.jspecify.annotations.NullMarked;
