/** Health, metrics and the actuator endpoint. */
@NullMarked
package dev.gatehouse.spring.internal.actuator;

import org.jspecify.annotations.NullMarked;
