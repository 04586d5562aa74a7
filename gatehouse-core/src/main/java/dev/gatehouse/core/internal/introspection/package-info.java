/** Asks an issuer about a token (RFC 7662). */
@NullMarked
package dev.gatehouse.core.internal.introspection;

import org.jspecify.annotations.NullMarked;
