package dev.gatehouse.test.internal.matrix.table;

/** The version of an access table, which decides what the matrix sends and which values it writes. */
public enum Format {
    /** A table with no marker line. It gets the requests and verdicts of release 1.0.0. */
    ONE,
    /** Generated requests, ownership, static files and the checks of the whole app. */
    TWO;

    /** The first line of a table of format 2. */
    public static final String MARKER = "<!-- access table, format 2 -->";
}
