/** What apps see of token checking: refusals, revocations and the tenant policy. */
@NullMarked
package dev.gatehouse.core;

import org.jspecify.annotations.NullMarked;
