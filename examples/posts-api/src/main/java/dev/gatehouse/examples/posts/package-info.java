/** A servlet API with a database. Who may call what is in {@code application.yaml}. */
@NullMarked
package dev.gatehouse.examples.posts;

import org.jspecify.annotations.NullMarked;
