package dev.gatehouse.test.internal.matrix.ownership;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.endpoints.StaticFiles;
import dev.gatehouse.test.internal.matrix.objects.AppObject;
import dev.gatehouse.test.internal.matrix.objects.Call;
import dev.gatehouse.test.internal.matrix.objects.Requester;
import dev.gatehouse.test.internal.matrix.objects.Resources;
import dev.gatehouse.test.internal.matrix.users.Actor;
import dev.gatehouse.test.internal.matrix.users.Users;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import java.util.function.Function;

/** Turns an {@code allow} into {@code own}, {@code tenant} or {@code any}, where a trial shows which it is. */
public final class Ownership {
    private final Requester requester;
    private final Resources resources;
    private final Users users;

    public Ownership(Requester requester, Resources resources, Users users) {
        this.requester = requester;
        this.resources = resources;
        this.users = users;
    }

    /** Whether a call was let in to a read that names no object, and so may list anybody's. */
    public boolean mayList(Call call) {
        AppEndpoint endpoint = call.endpoint();
        return call.seen().outcome().isAllowed()
                && Resources.onlyReads(endpoint)
                && endpoint.method().matches("GET|POST")
                && !endpoint.handler().isActuator()
                && !endpoint.handler().type().getName().startsWith("org.springdoc.")
                && !StaticFiles.serves(endpoint.handler())
                && !endpoint.handler().returnsStream()
                && resources.named(endpoint).stream()
                        .allMatch(kind -> AppObject.OWN_NAME.equals(
                                call.target().objects().get(kind)));
    }

    /** Returns the cell of a call that names an object, a user or a tenant. Any other call's cell stays as it is. */
    public Observation ofObject(Call call) {
        return new ObjectTrial(requester, resources, users, call).decide();
    }

    /** Makes other users' objects, and returns what finds the cell of each of this caller's lists. */
    public Function<Call, Observation> ofLists(Actor caller) {
        ListTrial trial = new ListTrial(requester, resources, users, caller);
        return call -> trial.decide(call).orElseGet(() -> ofObject(call));
    }
}
