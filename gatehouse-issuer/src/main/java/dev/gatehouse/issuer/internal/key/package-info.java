/** Signing keys: making, rotating and keeping them. */
@NullMarked
package dev.gatehouse.issuer.internal.key;

import org.jspecify.annotations.NullMarked;
