package dev.gatehouse.issuer;

/**
 * One way for an issuer to fail over HTTP. {@link TestIssuer#issue} and the console keep working.
 *
 * <pre>{@code
 * issuer.fault(Fault.DOWN);
 * // ... the app should go on with the keys that it holds ...
 * issuer.recover();
 * }</pre>
 */
public enum Fault {
    /** Every endpoint answers 503. */
    DOWN,
    /** Requests get no answer until the fault ends. */
    HANG,
    /** Connections are closed with no answer. */
    DISCONNECT,
    /** Every endpoint answers 200 with broken JSON. */
    GARBLED,
    /** Every endpoint answers 200 with 8 MB of JSON. */
    OVERSIZED,
    /** The key set is empty. Other endpoints work. */
    EMPTY_KEYS,
    /** Every client's credentials are refused with 401, as after a changed secret. */
    CLIENT_REFUSED
}
