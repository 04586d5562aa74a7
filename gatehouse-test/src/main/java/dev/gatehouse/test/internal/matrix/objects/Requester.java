package dev.gatehouse.test.internal.matrix.objects;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.http.AppReply;
import dev.gatehouse.test.internal.matrix.objects.Resources.Slot;
import dev.gatehouse.test.internal.matrix.request.BuiltRequest;
import dev.gatehouse.test.internal.matrix.request.ExampleRequest;
import dev.gatehouse.test.internal.matrix.request.HandlerInput;
import dev.gatehouse.test.internal.matrix.request.OwnNames;
import dev.gatehouse.test.internal.matrix.request.Referent;
import dev.gatehouse.test.internal.matrix.request.RequestBuilder;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.users.Actor;
import dev.gatehouse.test.internal.matrix.users.SharedTokens;
import dev.gatehouse.test.internal.matrix.users.Users;
import dev.gatehouse.test.internal.matrix.values.Input;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.RequestSender;
import dev.gatehouse.test.internal.matrix.verdict.Trial;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends requests as users, each with the objects that it refers to and values that the app accepts. */
public final class Requester {
    private static final String PASSWORD = ".*(password|secret|refreshtoken)";
    private static final String SECRET = PASSWORD + "|(activation|reset|verification|confirmation)?(key|token)|otp";
    private final RequestSender sender;
    private final SharedTokens tokens;
    private final RequestBuilder builder;
    private final Resources resources;
    private final Users users;
    private final TestData data;
    private final ObjectStore store;
    private final Recipes recipes;

    public Requester(
            RequestSender sender,
            SharedTokens tokens,
            RequestBuilder builder,
            Resources resources,
            Users users,
            TestData data) {
        this.sender = sender;
        this.tokens = tokens;
        this.builder = builder;
        this.resources = resources;
        this.users = users;
        this.data = data;
        recipes = new Recipes(builder.words());
        store = new ObjectStore(this, resources, users, data);
    }

    public ObjectStore store() {
        return store;
    }

    /** Runs the test's hook for this user, unless it has run. */
    public void introduce(Actor user) {
        data.prepare(user);
    }

    public List<Input> namedInputs(AppEndpoint endpoint) {
        return builder.namedInputs(endpoint);
    }

    public List<Input> pathInputs(AppEndpoint endpoint) {
        return builder.inputs(endpoint).stream()
                .filter(each -> each.place() == HandlerInput.Place.PATH)
                .map(HandlerInput::input)
                .toList();
    }

    /** Runs the test's {@code beforeEach} hooks. */
    public void reset() {
        if (data.reset()) {
            store.forget();
        }
    }

    /** Calls an endpoint on objects of the user's own, as far as the user may make them. */
    public Call call(AppEndpoint endpoint, Actor user) {
        Call call = call(endpoint, user, Map.of());
        keepIfUntouched(call);
        return call;
    }

    /** Most cells are refusals, and the next cell can use their objects. */
    private void keepIfUntouched(Call call) {
        List<Resource> named = resources.named(call.endpoint());
        boolean refused =
                call.seen().outcome() == Outcome.UNAUTHORIZED || call.seen().outcome() == Outcome.FORBIDDEN;
        if (refused
                && !named.isEmpty()
                && !Resources.onlyReads(call.endpoint())
                && call.target().fixed().isEmpty()) {
            store.keepSpare(named.get(named.size() - 1), call.target());
        }
    }

    /** An app may accept a bare object and refuse to use it, as with an order that has no lines. */
    Call call(AppEndpoint endpoint, Actor user, Map<Resource, AppObject> inherited) {
        Call call = callByObjectOrName(endpoint, user, inherited);
        List<AppEndpoint> creators =
                creatorsOf(call.target().objects()).distinct().toList();
        if (!recipes.mayNeedFullerObjects(call, creators)) {
            return call;
        }
        Runnable undo = recipes.fillEverythingFor(endpoint, creators);
        store.forget();
        Call again = callByObjectOrName(endpoint, user, inherited);
        if (again.succeeded() || (!call.isDecided() && again.isDecided())) {
            return again;
        }
        undo.run();
        store.forget();
        return call;
    }

    private static Stream<AppEndpoint> creatorsOf(Map<Resource, AppObject> objects) {
        return objects.entrySet().stream()
                .filter(object -> object.getValue().owner() != null)
                .flatMap(object -> Stream.concat(
                        Stream.ofNullable(object.getKey().creator),
                        creatorsOf(object.getValue().parents())));
    }

    private Call callByObjectOrName(AppEndpoint endpoint, Actor user, Map<Resource, AppObject> inherited) {
        data.prepare(user);
        ExampleRequest draft;
        try {
            draft = builder.start(endpoint, user);
        } catch (Exception failure) {
            return unsent(endpoint, user, new Target(inherited, user, Map.of()), failure);
        }
        Actor named =
                user.isAnonymous() ? users.colleagues(user).stream().findFirst().orElse(user) : user;
        Map<Resource, AppObject> byObject = new HashMap<>(inherited);
        Map<Resource, AppObject> byName = new HashMap<>();
        for (Slot slot : resources.slots(endpoint)) {
            draft.given(slot.parameter().name())
                    .ifPresent(value -> byObject.put(slot.resource(), given(value, users.of(user.column()))));
            if (OwnNames.isTenant(endpoint, slot.parameter(), named, users)) {
                byObject.putIfAbsent(slot.resource(), AppObject.OWN_NAME);
            } else if (!byObject.containsKey(slot.resource()) && OwnNames.isUser(endpoint, slot.parameter(), named)) {
                byName.put(slot.resource(), AppObject.OWN_NAME);
            }
        }
        // In /users/{name}, the name may be that of an object which the API makes, or the caller's own.
        boolean nameFirst = byName.keySet().stream().noneMatch(store::canBeMade);
        byName.putAll(byObject);
        Call first =
                send(endpoint, user, user.caller(), aim(endpoint, user, named, nameFirst ? byName : byObject), draft);
        boolean otherMayWork = nameFirst ? first.reply().status() == 404 : first.wasTurnedAway();
        if (byName.equals(byObject) || !otherMayWork) {
            return first;
        }
        Call second = send(endpoint, user, aim(endpoint, user, named, nameFirst ? byObject : byName));
        boolean tellsMore = second.succeeded()
                || (first.seen().outcome().isRefusal()
                        && !second.seen().outcome().isRefusal());
        return tellsMore ? second : first;
    }

    public Call send(AppEndpoint endpoint, Actor user, Target target) {
        return send(endpoint, user, user.caller(), target, null);
    }

    /** Sends a call again with another token, such as a flawed one, on objects that no request has touched. */
    public Call repeat(Call earlier, Caller token) {
        Target target = aim(
                earlier.endpoint(),
                earlier.sender(),
                earlier.target().named(),
                earlier.target().given());
        Call call = send(earlier.endpoint(), earlier.sender(), token, target, null);
        keepIfUntouched(call);
        return call;
    }

    private Target aim(AppEndpoint endpoint, Actor user, Actor named, Map<Resource, AppObject> fixed) {
        return store.target(resources.named(endpoint), user, named, fixed, !Resources.onlyReads(endpoint));
    }

    private static AppObject given(String value, Actor column) {
        return column.isNamed(value) || value.equals(column.tenant())
                ? AppObject.OWN_NAME
                : AppObject.found(Referent.withKey(value), Map.of());
    }

    private Call send(
            AppEndpoint endpoint, Actor user, @Nullable Caller token, Target target, @Nullable ExampleRequest started) {
        data.prepare(user);
        data.prepare(target.named());
        Deque<ExampleRequest> drafts =
                new ArrayDeque<>(Stream.ofNullable(started).toList());
        boolean sparing = Resources.onlyReads(endpoint) || (started != null && started.hasBody());
        boolean ownsTarget = resources.named(endpoint).stream()
                .map(target.objects()::get)
                .allMatch(object -> object != null && user.equals(object.owner()));
        Call call = recipes.of(endpoint, sparing)
                .send(
                        (recipe, worthSending) -> {
                            CallReferents referents = new CallReferents(endpoint, user, target, resources, store);
                            BuiltRequest built;
                            try {
                                ExampleRequest draft = drafts.isEmpty() ? builder.start(endpoint, user) : drafts.pop();
                                built = builder.complete(
                                        endpoint, draft, user, recipe, referents, sender.baseUrl(endpoint));
                            } catch (TestData.HookFailure failure) {
                                throw failure;
                            } catch (Exception failure) {
                                return Optional.of(unsent(endpoint, user, target, failure));
                            }
                            return Optional.of(built).filter(worthSending).map(request -> {
                                Trial trial = tokens.sendAs(
                                        token, issued -> sender.send(endpoint, request.request(), issued));
                                return new Call(
                                        endpoint,
                                        user,
                                        referents.target(),
                                        request,
                                        verdict(trial, request),
                                        trial.reply(),
                                        trial.metHandler());
                            });
                        },
                        ownsTarget);
        if (call.succeeded() && !Resources.onlyReads(endpoint)) {
            store.noteWrite();
        }
        if (call.succeeded()
                && endpoint.method().equals("DELETE")
                && (call.namesUser() || target.objects().isEmpty())) {
            data.forget(target.named());
            store.forget();
        }
        return call;
    }

    /**
     * No request that holds a made-up password or key can succeed, whoever the caller is. So a handler's 400 to one is
     * about that value, like a 404 to a made-up id, and its 401 is no refusal of the caller.
     */
    private static Observation verdict(Trial trial, BuiltRequest request) {
        Observation seen = trial.seen();
        if (seen.outcome() == Outcome.UNDECIDED
                && trial.reply().status() == 400
                && trial.thrownByHandler()
                && request.hasMadeUp(SECRET)) {
            return seen.withOutcome(
                    Outcome.ALLOW,
                    request.request() + " answered 400 from within its handler, to a secret that the matrix made up");
        }
        return trial.metHandler() && seen.outcome() == Outcome.UNAUTHORIZED && request.hasMadeUp(PASSWORD)
                ? seen.withOutcome(
                        Outcome.UNDECIDED,
                        request.request() + " answered 401 from its handler, to a password that the matrix made up")
                : seen;
    }

    private static Call unsent(AppEndpoint endpoint, Actor user, Target target, Exception failure) {
        return new Call(endpoint, user, target, null, Observation.unsent(failure), AppReply.NONE, false);
    }
}
