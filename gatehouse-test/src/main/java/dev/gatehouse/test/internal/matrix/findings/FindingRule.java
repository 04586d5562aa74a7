package dev.gatehouse.test.internal.matrix.findings;

import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.internal.matrix.checks.AppCheck;
import java.util.Locale;

/**
 * A kind of finding.
 *
 * @param id stable, since code scanners track findings by it
 * @param severity from 0 to 10, as code scanners rank it
 */
public record FindingRule(String id, String title, double severity) {
    static final FindingRule ANONYMOUS_WRITE = new FindingRule("anonymous-write", "A write is open to anonymous", 9.1);
    static final FindingRule OPEN_ACTUATOR =
            new FindingRule("open-actuator", "A sensitive actuator endpoint is open", 8.8);
    static final FindingRule WIDER_WRITE =
            new FindingRule("write-wider-than-read", "A caller can change objects that it cannot read", 8.5);
    static final FindingRule SKIPPED_CHECK =
            new FindingRule("method-security-skipped", "A secured method runs without its check", 8.2);
    static final FindingRule ANONYMOUS_PREFERRED =
            new FindingRule("anonymous-preferred", "Anonymous is let in where a signed-in caller is refused", 7.5);

    static FindingRule of(Flaw flaw) {
        double severity = switch (flaw) {
            case UNSIGNED, BAD_SIGNATURE, UNKNOWN_KEY -> 9.8;
            case WRONG_ISSUER, WRONG_AUDIENCE, EXPIRED -> 7.2;
            case NOT_YET_VALID -> 4.0;
        };
        return new FindingRule("accepts-" + idOf(flaw), "A token with the flaw " + flaw + " is accepted", severity);
    }

    static FindingRule of(AppCheck check) {
        double severity = switch (check) {
            case HMAC_CONFUSION -> 9.8;
            case TRAILING_SLASH -> 8.0;
            case HEAD, FOREIGN_ORIGIN -> 6.8;
            case ID_TOKEN, COOKIE -> 6.0;
            case RECENTLY_EXPIRED, NO_EXPIRY -> 5.0;
            case QUERY_TOKEN -> 4.0;
        };
        return new FindingRule("check-" + idOf(check), check + " is accepted", severity);
    }

    /** Returns SARIF's word for the severity. */
    public String level() {
        return severity >= 7 ? "error" : "warning";
    }

    private static String idOf(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
