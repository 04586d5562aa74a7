/** What an app needs beyond properties: Gatehouse in its own filter chain, and its own form of refusals. */
@NullMarked
package dev.gatehouse.spring;

import org.jspecify.annotations.NullMarked;
