/** The grant types, and the authentication of the clients that use them. */
@NullMarked
package dev.gatehouse.issuer.internal.grant;

import org.jspecify.annotations.NullMarked;
