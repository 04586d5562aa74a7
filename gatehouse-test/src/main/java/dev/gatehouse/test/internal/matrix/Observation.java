package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.test.internal.matrix.table.Outcome;

/**
 * What one request showed.
 *
 * @param reason one line, with no token in it
 * @param advice what to add to the test; empty unless the outcome is undecided
 */
record Observation(Outcome outcome, String reason, String advice) {

    Observation(Outcome outcome, String reason) {
        this(outcome, reason, "");
    }
}
