package dev.gatehouse.test.internal.matrix.users;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.matrix.values.Input;
import dev.gatehouse.test.internal.matrix.values.JsonTree;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Somebody who sends a request: a column's caller, or a twin of it.
 *
 * @param caller null for {@code anonymous}
 * @param tenant null if the app or the caller has none
 * @param label what the report calls this user
 */
public record Actor(
        String column, @Nullable Caller caller, @Nullable String tenant, String label) {
    public static final Actor ANONYMOUS = new Actor(EndpointAnswers.ANONYMOUS, null, null, EndpointAnswers.ANONYMOUS);

    public boolean isAnonymous() {
        return caller == null;
    }

    /** Returns the subject, or a machine's client id. */
    public String name() {
        return claim("sub")
                .map(Object::toString)
                .orElseGet(
                        () -> caller == null ? column : CallerParts.of(caller).name());
    }

    /** Returns a claim that the caller was given, by its name or by a path with dots. */
    public Optional<Object> claim(String name) {
        return caller == null
                ? Optional.empty()
                : UserClaims.find(CallerParts.of(caller).claims(), name);
    }

    /** Returns the values that name this user, by the folded name of their claim. */
    public Map<String, String> names() {
        Map<String, String> names = new LinkedHashMap<>();
        if (caller != null) {
            names.put("sub", name());
            CallerParts.of(caller).claims().forEach((claim, value) -> {
                if (value != null && JsonTree.isScalar(value) && UserClaims.namesUser(claim)) {
                    names.put(UserClaims.shortName(claim), value.toString());
                }
            });
        }
        return names;
    }

    /** A small number equals a user's id by chance, so it does not count. */
    public boolean isNamed(String value) {
        return names().containsValue(value) && !value.matches("\\d{1,3}");
    }

    /** Returns the name that suits an input such as {@code userId} or {@code email}, if its type can hold one. */
    public Optional<Object> nameFor(Input input) {
        Map<String, String> names = names();
        String wanted = input.foldedName();
        Stream<String> claims = wanted.endsWith("email")
                ? Stream.of("email", "upn")
                : wanted.matches(".*(name|login)") ? Stream.of("preferredusername", "username") : Stream.empty();
        return Stream.of(Stream.of(wanted), claims, Stream.of("sub"), names.keySet().stream())
                .flatMap(keys -> keys)
                .flatMap(key -> Stream.ofNullable(names.get(key)))
                .flatMap(value -> input.convert(value).stream())
                .findFirst();
    }

    @Override
    public String toString() {
        return label;
    }
}
