/** Keeps revocations and used DPoP proofs, in memory or shared through Redis. */
@NullMarked
package dev.gatehouse.spring.internal.store;

import org.jspecify.annotations.NullMarked;
