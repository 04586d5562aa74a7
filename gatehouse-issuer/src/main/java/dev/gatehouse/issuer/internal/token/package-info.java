/** Making tokens, and knowing which are still good. */
@NullMarked
package dev.gatehouse.issuer.internal.token;

import org.jspecify.annotations.NullMarked;
