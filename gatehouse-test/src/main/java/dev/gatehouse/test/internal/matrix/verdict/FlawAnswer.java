package dev.gatehouse.test.internal.matrix.verdict;

import dev.gatehouse.issuer.Flaw;

/** What an endpoint answered to an allowed caller whose token had one flaw. */
public record FlawAnswer(String caller, Flaw flaw, Observation seen) {}
