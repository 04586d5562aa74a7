/** Calls to issuers: where they may go, how long they may take and how much they may bring back. */
@NullMarked
package dev.gatehouse.core.internal.remote;

import org.jspecify.annotations.NullMarked;
