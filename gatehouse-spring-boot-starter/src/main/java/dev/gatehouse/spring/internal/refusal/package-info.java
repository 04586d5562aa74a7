/** Answers a refusal, and tells the log, the metrics and Spring Security's listeners. */
@NullMarked
package dev.gatehouse.spring.internal.refusal;

import org.jspecify.annotations.NullMarked;
