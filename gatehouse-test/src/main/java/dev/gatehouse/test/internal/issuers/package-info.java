/** Stands in for the issuers that the app names, and mints their tokens. */
@NullMarked
package dev.gatehouse.test.internal.issuers;

import org.jspecify.annotations.NullMarked;
