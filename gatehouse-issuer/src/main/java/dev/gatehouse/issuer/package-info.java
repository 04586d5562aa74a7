/**
 * An OAuth 2 and OpenID Connect issuer for tests and development. Start with {@link dev.gatehouse.issuer.TestIssuer}
 * and {@link dev.gatehouse.issuer.Caller}.
 */
@NullMarked
package dev.gatehouse.issuer;

import org.jspecify.annotations.NullMarked;
