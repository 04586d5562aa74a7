package dev.gatehouse.test.internal.matrix.report;

import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.SafeText;
import java.nio.charset.StandardCharsets;
import org.springframework.web.util.HtmlUtils;

/** Builds the report's markup. Whatever an app or a test wrote goes through {@link #text}. */
final class HtmlPage {
    private static final int LONGEST_REQUEST = 2_000;

    private final StringBuilder page = new StringBuilder();

    HtmlPage html(String markup) {
        page.append(markup);
        return this;
    }

    HtmlPage text(String text) {
        return html(HtmlUtils.htmlEscape(text, StandardCharsets.UTF_8.name()));
    }

    HtmlPage element(String tag, String content) {
        return html("<" + tag + ">").text(content).html("</" + tag + ">");
    }

    /** Writes an endpoint's name so that a long one wraps before its slashes. */
    HtmlPage endpoint(String name) {
        String escaped = HtmlUtils.htmlEscape(name, StandardCharsets.UTF_8.name());
        return html("<code>" + escaped.replaceAll("(?<=\\S)/", "<wbr>/") + "</code>");
    }

    /** Writes why an answer counts as it does, and the request as it was sent. */
    HtmlPage evidence(String prefix, Observation seen) {
        element("p", prefix + seen.reason());
        if (!seen.untried().isEmpty()) {
            element("p", "Ownership is untried: " + seen.untried());
        }
        PreparedRequest request = seen.request();
        return request == null
                ? this
                : element("pre", SafeText.cut(SafeText.withoutTokens(request.inFull()), LONGEST_REQUEST));
    }

    @Override
    public String toString() {
        return page.toString();
    }
}
