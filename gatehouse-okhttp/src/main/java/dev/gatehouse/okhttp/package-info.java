/**
 * Attaches and refreshes bearer tokens in OkHttp and Retrofit clients. Start at
 * {@link dev.gatehouse.okhttp.BearerAuth}.
 */
@NullMarked
package dev.gatehouse.okhttp;

import org.jspecify.annotations.NullMarked;
