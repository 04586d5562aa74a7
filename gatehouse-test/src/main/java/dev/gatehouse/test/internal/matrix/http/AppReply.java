package dev.gatehouse.test.internal.matrix.http;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An answer, as far as it had arrived when the matrix stopped listening.
 *
 * @param status 0 if the app gave no answer
 * @param allHeaders by name, in any letter case
 * @param body its first megabyte, read as UTF-8
 * @param isWhole whether the answer had ended, and the body is all of it
 * @param failure the exception that the request met inside the app, or on its way
 */
public record AppReply(
        int status, Map<String, List<String>> allHeaders, String body, boolean isWhole, Optional<Throwable> failure) {
    public static final AppReply NONE = new AppReply(0, Map.of(), "", false, Optional.empty());

    public Optional<String> header(String name) {
        return headers(name).stream().findFirst();
    }

    public List<String> headers(String name) {
        return allHeaders.getOrDefault(name, List.of());
    }

    /** The body and the headers may hold secrets. */
    @Override
    public String toString() {
        return "a reply with status " + status;
    }
}
