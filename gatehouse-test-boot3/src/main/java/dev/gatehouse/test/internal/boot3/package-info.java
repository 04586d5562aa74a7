/** The parts of the kit that must be compiled against Spring Boot 3. */
@NullMarked
package dev.gatehouse.test.internal.boot3;

import org.jspecify.annotations.NullMarked;
