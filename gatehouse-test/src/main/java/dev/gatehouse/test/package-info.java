/** Real tokens in Spring tests. Start at {@link dev.gatehouse.test.WithJwt} and {@link dev.gatehouse.test.Tokens}. */
@NullMarked
package dev.gatehouse.test;

import org.jspecify.annotations.NullMarked;
