package dev.gatehouse.test.internal.matrix.table;

import java.util.Arrays;
import java.util.Optional;

/** What a caller gets from an endpoint. The texts are a file format: they never change. */
public enum Outcome {
    ALLOW("allow"),
    /** The caller reaches the objects that it made, and not another user's. */
    OWN("own"),
    /** The caller reaches other users' objects too, and not another tenant's. */
    TENANT("tenant"),
    /** The caller reaches everybody's objects. */
    ANY("any"),
    UNAUTHORIZED("401"),
    FORBIDDEN("403"),
    LOGIN("login"),
    /** Method security refused, and the app hid that behind another status, such as 404. */
    DENIED("denied"),
    /** Written to the observed table, and never accepted as an expectation. */
    UNDECIDED("undecided");

    private final String text;

    Outcome(String text) {
        this.text = text;
    }

    static Optional<Outcome> parse(String text) {
        return Arrays.stream(values())
                .filter(outcome -> outcome.text.equalsIgnoreCase(text))
                .findFirst();
    }

    /** Whether the caller is known to be kept out. */
    public boolean isRefusal() {
        return !isAllowed() && this != UNDECIDED;
    }

    /** Whether the caller is known to be let in, to whichever objects. */
    public boolean isAllowed() {
        return this == ALLOW || isOwnership();
    }

    /** Whether both values say whose objects are reached, and this one says more of them. */
    public boolean reachesFurtherThan(Outcome other) {
        return isOwnership() && other.isOwnership() && compareTo(other) > 0;
    }

    /** Whether the value says whose objects the caller reaches. */
    public boolean isOwnership() {
        return this == OWN || this == TENANT || this == ANY;
    }

    @Override
    public String toString() {
        return text;
    }
}
