/** Writes the issuers and the routes' demands into springdoc's OpenAPI document. */
@NullMarked
package dev.gatehouse.spring.internal.openapi;

import org.jspecify.annotations.NullMarked;
