/** Makes the objects that a request refers to, through the app's own API. */
@NullMarked
package dev.gatehouse.test.internal.matrix.objects;

import org.jspecify.annotations.NullMarked;
