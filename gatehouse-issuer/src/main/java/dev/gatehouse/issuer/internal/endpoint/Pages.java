package dev.gatehouse.issuer.internal.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.issuer.internal.grant.AccessRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Fills the HTML templates in the jar. Every value is escaped, unless it is itself a filled template. */
public final class Pages {
    private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; base-uri 'none'; frame-ancestors ";

    public static final int MAX_OFFERED_USERS = 100;

    private Pages() {}

    /** What the user has typed so far, and what is wrong with it. */
    record SignInForm(String ticket, String subject, String roles, String claims, String problem) {}

    public static EndpointResponse console() {
        return page(200, "Console", new Html(resource("console.html")));
    }

    static EndpointResponse signIn(
            int status, Map<String, List<String>> offered, AccessRequest access, SignInForm form) {
        String button = resource("caller.html");
        List<Html> callers = offered.entrySet().stream()
                .limit(MAX_OFFERED_USERS)
                .map(user -> fill(button, Map.of("name", user.getKey(), "roles", String.join(", ", user.getValue()))))
                .toList();
        Map<String, Object> values = Map.of(
                "client", access.client().id(),
                "scopes", access.scopes().isEmpty() ? "no scopes" : String.join(" ", access.scopes()),
                "callers", Html.join(callers),
                "ticket", form.ticket,
                "subject", form.subject,
                "roles", form.roles,
                "claims", form.claims,
                "more", (form.roles + form.claims).isEmpty() ? "" : "open",
                "problem", form.problem);
        return page(status, "Sign in", fill(resource("sign-in.html"), values));
    }

    static EndpointResponse deviceCode(int status, String typed, String problem) {
        return page(
                status, "Sign in a device", fill(resource("device.html"), Map.of("code", typed, "problem", problem)));
    }

    public static EndpointResponse message(int status, String title, String text) {
        return page(status, title, fill(resource("message.html"), Map.of("title", title, "text", text)));
    }

    static EndpointResponse formPost(String address, Map<String, String> fields) {
        List<Html> inputs = fields.entrySet().stream()
                .map(field -> fill(
                        "<input type=\"hidden\" name=\"{{name}}\" value=\"{{value}}\">",
                        Map.of("name", field.getKey(), "value", field.getValue())))
                .toList();
        return page(
                200,
                "Returning to the app",
                fill(resource("form-post.html"), Map.of("address", address, "fields", Html.join(inputs))));
    }

    /** Hands the result to the window that framed or opened this one, if that is at the redirect address's origin. */
    static EndpointResponse webMessage(String address, Map<String, String> fields) {
        return frame("web-message.html", Map.of("address", address, "response", JSONObjectUtils.toJSONString(fields)));
    }

    /** A page that any site may frame, which is safe because it has nothing to click. */
    public static EndpointResponse frame(String template, Map<String, String> values) {
        return html(200, fill(resource(template), values), "*");
    }

    public static EndpointResponse asset(String name, String contentType) {
        return EndpointResponse.of(200, contentType + "; charset=utf-8", resource(name));
    }

    private static EndpointResponse page(int status, String title, Html content) {
        return html(status, fill(resource("page.html"), Map.of("title", title, "content", content)), "'none'");
    }

    private static EndpointResponse html(int status, Html page, String frameAncestors) {
        return EndpointResponse.of(status, "text/html; charset=utf-8", page.markup)
                .with("Content-Security-Policy", POLICY + frameAncestors)
                .with("Referrer-Policy", "same-origin");
    }

    /** One pass, so that a value which looks like a slot stays text. */
    private static Html fill(String template, Map<String, ?> values) {
        return new Html(SLOT.matcher(template).replaceAll(slot -> {
            Object value = Objects.requireNonNull(values.get(slot.group(1)), slot.group());
            return Matcher.quoteReplacement(value instanceof Html html ? html.markup : escape(value.toString()));
        }));
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    private static String resource(String name) {
        try (InputStream in = Pages.class.getResourceAsStream("pages/" + name)) {
            return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private record Html(String markup) {
        static Html join(List<Html> parts) {
            return new Html(parts.stream().map(Html::markup).collect(Collectors.joining()));
        }
    }
}
