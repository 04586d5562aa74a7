/** Makes a stock app's own decoders and introspectors take the kit's tokens, beside those that they took before. */
@NullMarked
package dev.gatehouse.test.internal.authentication.trust;

import org.jspecify.annotations.NullMarked;
