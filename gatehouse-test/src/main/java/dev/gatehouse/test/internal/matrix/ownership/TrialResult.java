package dev.gatehouse.test.internal.matrix.ownership;

import dev.gatehouse.test.internal.matrix.objects.Call;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.users.Actor;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.SafeText;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Whether a caller reached one object of another user's.
 *
 * @param call the caller's request; null if it was never sent
 * @param reason what shows it, or why it could not be tried
 */
record TrialResult(Kind result, @Nullable Call call, String reason) {

    enum Kind {
        REACHED,
        KEPT_OUT,
        UNTRIED
    }

    static TrialResult reached(Call call, String reason) {
        return new TrialResult(Kind.REACHED, call, reason);
    }

    static TrialResult keptOut(Call call, String reason) {
        return new TrialResult(Kind.KEPT_OUT, call, reason);
    }

    static TrialResult untried(String why) {
        return new TrialResult(Kind.UNTRIED, null, why);
    }

    boolean is(Kind expected) {
        return result == expected;
    }

    /**
     * Returns the cell. An allowed cell keeps a request that got through, since the checks of the whole app repeat it.
     *
     * @param cell what the caller's own request showed
     * @param near the trial with another user of the caller's tenant
     * @param foreign the trial with a user of another tenant; null if the app has no tenants
     */
    static Observation decide(Observation cell, Actor caller, TrialResult near, @Nullable TrialResult foreign) {
        TrialResult widest = foreign == null ? near : foreign;
        if (widest.is(Kind.REACHED)) {
            return widest.as(Outcome.ANY, widest.reason);
        }
        if (near.is(Kind.KEPT_OUT)) {
            // Nothing is anonymous's own, so being kept from an object is a refusal, whatever the status.
            boolean refused = near.call != null && near.call.wasTurnedAway();
            return caller.isAnonymous()
                    ? refused ? near.as(Outcome.DENIED, near.reason) : cell
                    : cell.withOutcome(Outcome.OWN, SafeText.line(near.reason));
        }
        if (near.is(Kind.REACHED) && widest.is(Kind.KEPT_OUT)) {
            return near.as(Outcome.TENANT, near.reason + "; " + widest.reason);
        }
        return cell.withUntried(
                SafeText.line(near.is(Kind.UNTRIED) ? near.reason : near.reason + ", but " + widest.reason));
    }

    private Observation as(Outcome outcome, String why) {
        return Objects.requireNonNull(call).seen().withOutcome(outcome, SafeText.line(why));
    }

    /** Returns "GET /orders/7 answered 404". */
    static String answer(Call call) {
        return call.seen().request() == null
                ? call.seen().reason()
                : call.seen().request() + " answered " + call.reply().status();
    }
}
