package dev.gatehouse.test.internal.matrix.ownership;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.objects.AppObject;
import dev.gatehouse.test.internal.matrix.objects.Call;
import dev.gatehouse.test.internal.matrix.objects.ObjectStore;
import dev.gatehouse.test.internal.matrix.objects.Requester;
import dev.gatehouse.test.internal.matrix.objects.Resource;
import dev.gatehouse.test.internal.matrix.objects.Resources;
import dev.gatehouse.test.internal.matrix.objects.Target;
import dev.gatehouse.test.internal.matrix.ownership.TrialResult.Kind;
import dev.gatehouse.test.internal.matrix.request.Referent;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.users.Actor;
import dev.gatehouse.test.internal.matrix.users.Users;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.SafeText;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Aims one cell's request at another user's object, and at another tenant's.
 *
 * <p>The other user makes the object and the caller tries it, so a twin whom the app does not know can only leave a
 * cell untried. Access counts when the reply shows the object or the object changes. Being kept out counts only when
 * the owner's same request then succeeds.
 */
final class ObjectTrial {
    private final Requester requester;
    private final ObjectStore store;
    private final Resources resources;
    private final Users users;
    private final Call own;
    private final AppEndpoint endpoint;
    private final Actor caller;
    private final List<Resource> path;
    private final Map<Resource, AppObject> fixed;

    /** Takes the caller's request on its own objects, or on those of whoever could make them. */
    ObjectTrial(Requester requester, Resources resources, Users users, Call own) {
        this.requester = requester;
        this.store = requester.store();
        this.resources = resources;
        this.users = users;
        this.own = own;
        endpoint = own.endpoint();
        caller = own.sender();
        path = resources.named(endpoint);
        fixed = own.target().fixed();
        fixed.keySet().retainAll(path);
    }

    Observation decide() {
        Resource last = path.stream()
                .filter(kind -> !AppObject.OWN_NAME.equals(fixed.get(kind)))
                .reduce((outer, inner) -> inner)
                .orElse(null);
        if (last == null && !own.namesUser() && !own.namesTenant()) {
            return own.seen();
        }
        AppObject subject = last == null ? null : own.target().objects().get(last);
        boolean isOwn = subject != null && caller.equals(subject.owner());
        if (last != null && subject != null && !isOwn && wasReachedThoughRefused(last, subject)) {
            Observation cell = tryKind(last);
            return cell.outcome() == Outcome.ANY || cell.outcome() == Outcome.TENANT ? cell : own.seen();
        }
        if (!own.seen().outcome().isAllowed() && !(isOwn && last != null && mayOnlyReachOthers(last))) {
            return own.seen();
        }
        // Below /projects/{id}/tasks, the tasks are what the caller may or may not see.
        Optional<Observation> ofChildren = resources
                .listedBy(endpoint)
                .filter(kind -> Resources.onlyReads(endpoint) && !path.contains(kind) && store.canBeMade(kind))
                .map(this::tryKind)
                .filter(cell -> cell.untried().isEmpty());
        if (ofChildren.isPresent()) {
            return ofChildren.get();
        }
        if (last == null) {
            return tryName();
        }
        if (isOwn && own.reply().status() >= 400 && own.seen().outcome().isAllowed()) {
            return own.seen().withUntried("on the caller's own object, " + TrialResult.answer(own));
        }
        return tryKind(last);
    }

    private boolean wasReachedThoughRefused(Resource kind, AppObject object) {
        return own.seen().outcome().isRefusal() && (ReplyEvidence.showsMarker(own, object) || wasChanged(kind, object));
    }

    /** A check may come after the write. One look at the object tells whether a full trial is worth its requests. */
    private boolean wasChanged(Resource kind, AppObject object) {
        Actor owner = object.owner();
        Referent known = object.referent();
        if (!own.metHandler() || Resources.onlyReads(endpoint) || owner == null || known == null) {
            return false;
        }
        return kind.reader()
                .map(reader -> requester.send(reader, owner, own.target()))
                .filter(look -> look.reply().status() == 404
                        || (look.succeeded() && !ReplyEvidence.isUnchanged(look.reply(), known)))
                .isPresent();
    }

    /** Some rules keep users from their own objects alone, such as that nobody approves their own expenses. */
    private boolean mayOnlyReachOthers(Resource kind) {
        return own.seen().outcome() == Outcome.FORBIDDEN
                && store.without(
                        caller,
                        () -> aimAt(kind, users.twin(caller))
                                .filter(target ->
                                        requester.send(endpoint, caller, target).succeeded())
                                .isPresent());
    }

    private Observation tryKind(Resource kind) {
        Actor maker = fixed.containsKey(kind)
                ? null
                : store.maker(kind, caller, fixed).orElse(null);
        if (maker == null) {
            boolean given = fixed.containsKey(kind)
                    && store.maker(kind, caller, Map.of()).isPresent();
            return own.seen()
                    .withUntried(given ? "its example names the object" : SafeText.line(store.whyNot(kind, caller)));
        }
        Actor owner = maker.equals(caller) ? users.twin(caller) : maker;
        return store.without(
                caller,
                () -> TrialResult.decide(
                        own.seen(),
                        caller,
                        tryOwner(kind, owner),
                        users.foreignTwin(owner)
                                .map(foreign -> tryOwner(kind, foreign))
                                .orElse(null)));
    }

    private Observation tryName() {
        Actor other = own.succeeded() && !caller.isAnonymous()
                ? users.twin(caller)
                : users.colleagues(caller).stream().findFirst().orElse(caller);
        Function<Actor, TrialResult> trial = owner -> {
            Target target = own.target().naming(owner);
            return attempt(null, owner, target, target);
        };
        TrialResult near = own.namesUser() || !own.succeeded()
                ? trial.apply(other)
                : TrialResult.reached(own, TrialResult.answer(own));
        return other.equals(caller)
                ? own.seen().withUntried("on the caller's own name, " + TrialResult.answer(own))
                : TrialResult.decide(
                        own.seen(),
                        caller,
                        near,
                        users.foreignTwin(other).map(trial).orElse(null));
    }

    private TrialResult tryOwner(Resource kind, Actor owner) {
        Target theirs = aimAt(kind, owner).orElse(null);
        if (theirs == null) {
            return TrialResult.untried(store.whyNot(kind, owner));
        }
        TrialResult reach = attempt(kind, owner, theirs, theirs);
        boolean hasParent = path.size() > 1 || own.namesUser() || own.namesTenant();
        if (!reach.is(Kind.KEPT_OUT) || !hasParent || !path.contains(kind) || !own.succeeded()) {
            return reach;
        }
        // An app may check that the parent is the caller's, and then load the child by its id alone.
        return aimAt(kind, owner)
                .map(again -> attempt(kind, owner, own.target().with(kind, objectOf(again, kind)), again))
                .filter(underOwnParent -> underOwnParent.is(Kind.REACHED))
                .orElse(reach);
    }

    private Optional<Target> aimAt(Resource kind, Actor owner) {
        List<Resource> kinds =
                Stream.concat(path.stream(), Stream.of(kind)).distinct().toList();
        return store.maker(kind, owner, fixed)
                .filter(owner::equals)
                .map(any -> store.target(kinds, owner, owner, fixed, !Resources.onlyReads(endpoint)))
                .filter(target -> target.objects().containsKey(kind)
                        && owner.equals(objectOf(target, kind).owner()));
    }

    /**
     * @param kind null where the request names only a user or a tenant
     * @param aim what the caller sends
     * @param theirs what the owner sends
     */
    private TrialResult attempt(@Nullable Resource kind, Actor owner, Target aim, Target theirs) {
        AppObject object = kind == null ? AppObject.OWN_NAME : objectOf(theirs, kind);
        // An owner from another column may have no right to this endpoint, where the caller's twin has.
        List<Actor> insiders = Stream.concat(
                        Stream.of(owner),
                        caller.isAnonymous() ? Stream.empty() : Stream.of(users.inTenant(caller, owner.tenant())))
                .filter(user -> !user.equals(caller))
                .distinct()
                .toList();
        CrossUserRequest attempt = new CrossUserRequest(requester, endpoint, caller, insiders, object, aim, theirs);
        if (Resources.onlyReads(endpoint)) {
            return attempt.read(kind != null && !path.contains(kind));
        }
        List<AppEndpoint> views = Stream.concat(
                        resources.readsAt(endpoint).stream().limit(1),
                        kind == null ? Stream.empty() : kind.views().stream().limit(1))
                .distinct()
                .toList();
        List<Actor> readers = Stream.concat(insiders.stream(), users.colleagues(owner).stream())
                .distinct()
                .toList();
        return attempt.write(new ChangeDetector(requester, views, readers, theirs));
    }

    private static AppObject objectOf(Target target, Resource kind) {
        return Objects.requireNonNull(target.objects().get(kind));
    }
}
