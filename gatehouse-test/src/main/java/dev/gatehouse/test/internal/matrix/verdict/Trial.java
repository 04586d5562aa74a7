package dev.gatehouse.test.internal.matrix.verdict;

import dev.gatehouse.test.internal.matrix.http.AppReply;

/**
 * The reply to one request, and what it proves about access.
 *
 * @param metHandler whether the request got through the filters, to any handler
 */
public record Trial(Observation seen, AppReply reply, boolean metHandler) {}
