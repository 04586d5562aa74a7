/** What every step needs: its exceptions, safe text and a throttled log. */
@NullMarked
package dev.gatehouse.core.internal.support;

import org.jspecify.annotations.NullMarked;
