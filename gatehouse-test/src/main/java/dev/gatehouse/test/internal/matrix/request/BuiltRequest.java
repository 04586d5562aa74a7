package dev.gatehouse.test.internal.matrix.request;

import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.matrix.values.Input;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * A request, and how it was made.
 *
 * @param inputs every input that was considered, by its path
 * @param sent the choice of each input that got a value, by its path
 * @param fields the properties of the body or form, and the parameters
 * @param words the unique words in the request
 * @param asksForBodyType whether the body is one that no class fits, sent so that the app's error names the class
 */
public record BuiltRequest(
        PreparedRequest request,
        Map<String, Input> inputs,
        Map<String, Integer> sent,
        Map<String, Object> fields,
        Set<String> words,
        boolean namesUser,
        boolean namesTenant,
        boolean asksForBodyType) {

    /** Whether an input whose folded name matches got a generated value. */
    public boolean hasMadeUp(String names) {
        return inputs.entrySet().stream()
                .anyMatch(input -> sent.containsKey(input.getKey())
                        && input.getValue().foldedName().matches(names));
    }

    /** Whether the address or the body holds this text, so that a reply with it may be an echo. */
    public boolean holds(String text) {
        return (request.uri() + " " + request.text()).toLowerCase(Locale.ROOT).contains(text.toLowerCase(Locale.ROOT));
    }
}
