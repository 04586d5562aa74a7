package dev.gatehouse.test.internal.matrix.objects;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.http.AppReply;
import dev.gatehouse.test.internal.matrix.request.BuiltRequest;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.users.Actor;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import org.jspecify.annotations.Nullable;

/**
 * A request that a user sent, and its answer.
 *
 * @param target with the objects that the body named, too
 * @param built null if the request could not be built
 */
public record Call(
        AppEndpoint endpoint,
        Actor sender,
        Target target,
        @Nullable BuiltRequest built,
        Observation seen,
        AppReply reply,
        boolean metHandler) {

    public boolean succeeded() {
        return seen.outcome().isAllowed() && reply.status() < 400;
    }

    boolean isDecided() {
        return seen.outcome() != Outcome.UNDECIDED;
    }

    /** Whether the caller was refused, or told that there is no such thing. */
    public boolean wasTurnedAway() {
        return seen.outcome().isRefusal() || reply.status() == 404;
    }

    /** For a call that is kept while many others are made. */
    public Call withoutBody() {
        AppReply head = new AppReply(reply.status(), reply.allHeaders(), "", false, reply.failure());
        return new Call(endpoint, sender, target, built, seen, head, metHandler);
    }

    public boolean namesUser() {
        return built != null && built.namesUser();
    }

    public boolean namesTenant() {
        return built != null && built.namesTenant();
    }

    /** Whether the request itself held this text. */
    public boolean sent(String text) {
        return built != null && built.holds(text);
    }
}
