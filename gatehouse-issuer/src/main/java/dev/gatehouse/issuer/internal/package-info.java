/** Shared with Gatehouse's other modules. Not for users: anything here may change in any release. */
@NullMarked
package dev.gatehouse.issuer.internal;

import org.jspecify.annotations.NullMarked;
