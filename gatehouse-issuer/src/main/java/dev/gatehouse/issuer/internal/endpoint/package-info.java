/** The HTTP endpoints and pages. Each gets its collaborators by constructor. */
@NullMarked
package dev.gatehouse.issuer.internal.endpoint;

import org.jspecify.annotations.NullMarked;
