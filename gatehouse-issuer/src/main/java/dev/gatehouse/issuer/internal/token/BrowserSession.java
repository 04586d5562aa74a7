package dev.gatehouse.issuer.internal.token;

import dev.gatehouse.issuer.Caller;

/**
 * A user who is signed in at the issuer, in one browser.
 *
 * @param id part of each {@code sid}, and so no secret: the cookie holds another value
 */
public record BrowserSession(String id, Caller user, long started) {}
