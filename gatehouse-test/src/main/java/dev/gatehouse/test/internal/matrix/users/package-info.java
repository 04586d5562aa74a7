/** The users who send requests: each column's caller, and its twins. */
@NullMarked
package dev.gatehouse.test.internal.matrix.users;

import org.jspecify.annotations.NullMarked;
