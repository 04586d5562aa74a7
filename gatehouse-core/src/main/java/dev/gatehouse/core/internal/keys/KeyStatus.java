package dev.gatehouse.core.internal.keys;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The state of one key source.
 *
 * @param keys how many can be used now
 * @param age since the last good fetch; null for fixed keys, and before the first
 * @param lastError why the latest fetch failed; null if it did not
 * @param needed false while nothing has asked for keys that load on demand
 */
public record KeyStatus(
        int keys, @Nullable Duration age, @Nullable String lastError, boolean needed) {}
