package dev.gatehouse.test.internal.matrix.ownership;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.objects.AppObject;
import dev.gatehouse.test.internal.matrix.objects.Call;
import dev.gatehouse.test.internal.matrix.objects.PagedList;
import dev.gatehouse.test.internal.matrix.objects.Requester;
import dev.gatehouse.test.internal.matrix.objects.Target;
import dev.gatehouse.test.internal.matrix.users.Actor;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One request of a caller's on another user's object, and the owner's same request to compare it with.
 *
 * @param insiders the owner, and then others who should get through
 * @param aim what the caller sends
 * @param theirs what the owner sends
 */
record CrossUserRequest(
        Requester requester,
        AppEndpoint endpoint,
        Actor caller,
        List<Actor> insiders,
        AppObject object,
        Target aim,
        Target theirs) {

    /** Takes whether the object would be an item of the reply, as opposed to what the whole reply is about. */
    TrialResult read(boolean inList) {
        Predicate<Call> shows = call -> ReplyEvidence.shows(
                call, object, inList || endpoint.path().plain().endsWith("}"));
        PagedList pages = new PagedList(requester, endpoint);
        PagedList.Reading reading = pages.read(caller, aim, inList ? shows : any -> true);
        Call mine = reading.first();
        if (reading.calls().stream().anyMatch(shows)) {
            return TrialResult.reached(mine, TrialResult.answer(mine) + " and showed " + what());
        }
        if (inList && mine.succeeded()) {
            boolean ownerSees = insiders.stream()
                    .anyMatch(user ->
                            pages.read(user, theirs, shows).calls().stream().anyMatch(shows));
            return ownerSees && reading.isWhole()
                    ? TrialResult.keptOut(mine, TrialResult.answer(mine) + " and left out " + what())
                    : TrialResult.untried(
                            ownerSees ? "the list is too long to read" : "the list does not show its owner " + what());
        }
        Call control = control();
        return control.succeeded() && mine.succeeded() ? compare(mine, control) : refusal(mine, control);
    }

    TrialResult write(ChangeDetector witness) {
        Call mine = requester.send(endpoint, caller, aim);
        if (ReplyEvidence.showsMarker(mine, object)) {
            return TrialResult.reached(mine, TrialResult.answer(mine) + " and showed " + what());
        }
        // Even a refusal may have come after the change.
        if (witness.seesChange()) {
            return TrialResult.reached(mine, TrialResult.answer(mine) + " and changed " + what());
        }
        if (mine.succeeded()
                && mine.reply().status() == 201
                && endpoint.method().equals("POST")
                && aim.equals(theirs)) {
            return TrialResult.reached(mine, TrialResult.answer(mine) + " and added to " + what());
        }
        Call control = control();
        if (!mine.succeeded()) {
            return refusal(mine, control);
        }
        // After a 202, the caller's change may be the one that shows late.
        if (mine.reply().status() != 202 && control.succeeded() && witness.seesChange()) {
            return TrialResult.keptOut(
                    mine,
                    TrialResult.answer(mine) + " and did nothing to " + what()
                            + ", which its owner's same request changed");
        }
        if (witness.isBlind()
                && endpoint.method().equals("DELETE")
                && control.reply().status() == 404
                && !object.isOwnName()) {
            return TrialResult.reached(mine, TrialResult.answer(mine) + ", and " + what() + " was gone");
        }
        return TrialResult.untried(
                TrialResult.answer(mine) + " for " + what() + ", and no endpoint shows whether it did anything");
    }

    private TrialResult compare(Call mine, Call control) {
        Map<String, String> shown = ReplyEvidence.facts(mine.reply());
        Map<String, String> all = ReplyEvidence.facts(control.reply());
        if (all.isEmpty() || ReplyEvidence.isEmptyList(control.reply())) {
            return TrialResult.untried(
                    TrialResult.answer(control) + " with nothing to show, even to " + control.sender());
        }
        if (!shown.equals(all)) {
            shown.values().removeIf(value -> mine.sent("/" + value) || mine.sent("=" + value));
        }
        boolean sharesAny = shown.entrySet().stream().anyMatch(all.entrySet()::contains);
        // Replies that merely differ, as two signed links do, show nothing either way.
        if (shown.isEmpty()
                || ReplyEvidence.isEmptyList(mine.reply())
                || (!sharesAny && ReplyEvidence.showsMarker(control, object))) {
            return mine.reply().isWhole()
                    ? TrialResult.keptOut(mine, TrialResult.answer(mine) + " and showed nothing of " + what())
                    : TrialResult.untried(
                            TrialResult.answer(mine) + " for " + what() + ", and the reply was not read to its end");
        }
        return all.entrySet().containsAll(shown.entrySet())
                ? TrialResult.reached(
                        mine, TrialResult.answer(mine) + " for " + what() + ", and showed what its owner sees")
                : TrialResult.untried(
                        TrialResult.answer(mine) + " for " + what() + ", and the reply differs from its owner's");
    }

    /** An error other than a refusal or a 404 counts only against a user whose rights are the caller's own. */
    private TrialResult refusal(Call mine, Call control) {
        if (!control.succeeded()) {
            return TrialResult.untried(
                    "for " + control.sender() + ", who owns the object, " + TrialResult.answer(control));
        }
        boolean sameRights = control.sender().column().equals(caller.column());
        return mine.wasTurnedAway()
                        || (sameRights
                                && mine.reply().status() >= 400
                                && mine.reply().status() <= 500
                                && mine.reply().status() != 429)
                ? TrialResult.keptOut(
                        mine,
                        TrialResult.answer(mine) + " for " + what() + ", and "
                                + control.reply().status() + " to " + control.sender())
                : TrialResult.untried(TrialResult.answer(mine) + " for " + what());
    }

    private Call control() {
        Call first = requester.send(endpoint, insiders.get(0), theirs);
        return Stream.concat(
                        Stream.of(first), insiders.stream().skip(1).map(user -> requester.send(endpoint, user, theirs)))
                .filter(Call::succeeded)
                .findFirst()
                .orElse(first);
    }

    private String what() {
        return (object.isOwnName() ? "the data of " : "an object of ") + insiders.get(0);
    }
}
