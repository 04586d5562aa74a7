/** Turns settings into issuers, and picks the one that a token belongs to. */
@NullMarked
package dev.gatehouse.core.internal.issuer;

import org.jspecify.annotations.NullMarked;
