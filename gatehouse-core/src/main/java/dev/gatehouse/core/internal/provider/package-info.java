/** What is special about each identity provider. */
@NullMarked
package dev.gatehouse.core.internal.provider;

import org.jspecify.annotations.NullMarked;
