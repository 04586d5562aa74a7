/** Reads a Keycloak realm file, and says which claims Keycloak 26 would write from it. */
@NullMarked
package dev.gatehouse.issuer.internal.realm;

import org.jspecify.annotations.NullMarked;
