package dev.gatehouse.test.internal.callers;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.entrances.Entrances;
import dev.gatehouse.test.internal.entrances.Verdict;
import dev.gatehouse.test.internal.issuers.Credential;
import dev.gatehouse.test.internal.issuers.StandIns;
import dev.gatehouse.test.internal.run.Identity;
import dev.gatehouse.test.internal.run.RunningTest;

/** Makes a test run as the holder of a token. */
final class TokenCallers {
    private TokenCallers() {}

    static void become(RunningTest test, Caller caller) {
        StandIns standIns = StandIns.in(test.context());
        Entrances entrances = Entrances.in(test.context());
        entrances.obstacle().ifPresent(obstacle -> {
            throw new AssertionError(obstacle);
        });
        Credential credential = standIns.spareTokens().take(caller);
        Verdict verdict = credential == null ? null : entrances.judge(credential);
        // The test that had a spare token before may have revoked it, or withdrawn its key.
        if (credential == null || verdict == null || verdict.problem() != null) {
            credential = standIns.mint(caller);
            verdict = entrances.judge(credential);
        }
        if (verdict.problem() != null && !verdict.undecided() && !credential.isFlawed()) {
            throw new AssertionError(verdict.problem());
        }
        test.become(new Identity(verdict.authentication(), credential, verdict.refusals()));
    }
}
