package dev.gatehouse.test.internal.matrix.verdict;

import dev.gatehouse.test.internal.matrix.http.AppReply;

/**
 * The reply to one request, and what it proves about access.
 *
 * @param metHandler whether the request got to its endpoint's handler
 * @param thrownByHandler whether the handler's own code threw, with no method security left to pass
 */
public record Trial(Observation seen, AppReply reply, boolean metHandler, boolean thrownByHandler) {

    public Trial(Observation seen, AppReply reply, boolean metHandler) {
        this(seen, reply, metHandler, false);
    }

    /** Whether the request was refused, or ended before its handler, as when a decoder throws. */
    public boolean wasKeptOut() {
        return seen.outcome().isRefusal() || (reply.status() >= 300 && !metHandler);
    }
}
