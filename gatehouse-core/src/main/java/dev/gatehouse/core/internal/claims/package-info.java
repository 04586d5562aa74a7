/** Checks the claims of a token whose issuer has vouched for it. */
@NullMarked
package dev.gatehouse.core.internal.claims;

import org.jspecify.annotations.NullMarked;
