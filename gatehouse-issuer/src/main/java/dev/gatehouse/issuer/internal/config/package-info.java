/** What an issuer was told: immutable, and checked when built. */
@NullMarked
package dev.gatehouse.issuer.internal.config;

import org.jspecify.annotations.NullMarked;
