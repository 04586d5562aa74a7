package dev.gatehouse.test.internal.matrix.verdict;

import dev.gatehouse.test.internal.matrix.http.AppReply;

/**
 * The reply to one request, and what it proves about access.
 *
 * @param metHandler whether the request got to its endpoint's handler
 */
public record Trial(Observation seen, AppReply reply, boolean metHandler) {

    /** Whether the request was refused, or ended before its handler, as when a decoder throws. */
    public boolean wasKeptOut() {
        return seen.outcome().isRefusal() || (reply.status() >= 300 && !metHandler);
    }
}
