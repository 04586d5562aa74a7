/** The {@code gatehouse} command. Its flags, files and exit codes are promised; its classes are not. */
@NullMarked
package dev.gatehouse.cli.internal;

import org.jspecify.annotations.NullMarked;
