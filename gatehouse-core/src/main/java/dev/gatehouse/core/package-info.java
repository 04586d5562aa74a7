/** Token text in; a verified caller or a refusal out. Start at {@code TokenVerifier}. */
@NullMarked
package dev.gatehouse.core;

import org.jspecify.annotations.NullMarked;
