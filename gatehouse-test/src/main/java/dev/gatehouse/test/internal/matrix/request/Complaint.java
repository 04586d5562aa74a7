package dev.gatehouse.test.internal.matrix.request;

import dev.gatehouse.test.internal.matrix.http.AppReply;
import dev.gatehouse.test.internal.matrix.values.Input;
import dev.gatehouse.test.internal.matrix.values.JsonTree;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.ReflectionUtils;
import org.springframework.validation.Errors;

/** What the app said about a request that it turned down. It only guides the next request, and never decides a cell. */
public final class Complaint {
    private static final Pattern DUPLICATE = Pattern.compile("(?i)duplicate|unique|already");
    private static final Set<String> ERROR_KEYS =
            Set.of("type", "title", "status", "detail", "instance", "message", "error", "code", "path", "timestamp");
    /** A message that names more inputs than this quotes a statement or a signature. */
    private static final int MOST_BLAMED = 4;

    private final AppReply reply;
    private final List<Throwable> causes;

    public Complaint(AppReply reply) {
        this.reply = reply;
        causes = Stream.iterate(reply.failure().orElse(null), Objects::nonNull, Throwable::getCause)
                .limit(10)
                .toList();
    }

    public boolean isAboutDuplicate() {
        return reply.status() == 409 || DUPLICATE.matcher(text()).find();
    }

    /** Whether it names fields in a form that cannot be misread. */
    boolean isExact() {
        return !invalidFields().isEmpty();
    }

    /** Returns the paths of the inputs that it names. Those that were left out come alone, as the likelier cause. */
    List<String> blames(BuiltRequest built) {
        Set<String> names = isExact() ? invalidFields() : words(text());
        List<String> named = built.inputs().entrySet().stream()
                .filter(input -> names.contains(input.getValue().foldedName())
                        || names.contains(Input.fold(input.getValue().javaName())))
                .map(Map.Entry::getKey)
                .toList();
        if (isExact()) {
            return named;
        }
        List<String> missing = named.stream()
                .filter(path -> !built.sent().containsKey(path) && !path.equals("id"))
                .toList();
        return !missing.isEmpty() ? missing : named.size() <= MOST_BLAMED ? named : List.of();
    }

    /** Returns the class that Jackson could not make of the body. */
    Optional<Class<?>> expectedType() {
        for (Throwable cause : causes) {
            Optional<Object> type = get(cause, "getTargetType")
                    .or(() -> get(cause, "getBaseType").flatMap(base -> get(base, "getRawClass")));
            if (type.orElse(null) instanceof Class<?> expected) {
                return Optional.of(expected);
            }
        }
        return Optional.empty();
    }

    private static Optional<Object> get(Object target, String getter) {
        return Optional.ofNullable(ReflectionUtils.findMethod(target.getClass(), getter))
                .map(method -> ReflectionUtils.invokeMethod(method, target));
    }

    private Set<String> invalidFields() {
        return causes.stream()
                .flatMap(cause -> cause instanceof Errors errors ? errors.getFieldErrors().stream() : Stream.empty())
                .map(error ->
                        Input.fold(error.getField().replaceAll("\\[[^]]*]", "").replaceFirst(".*\\.", "")))
                .collect(Collectors.toSet());
    }

    private String text() {
        Stream<String> ofBody = JsonTree.parse(reply.body())
                .map(body -> JsonTree.leaves(body).entrySet().stream()
                        .filter(leaf -> !leaf.getValue().toString().matches("(https?:/)?/.*"))
                        .map(leaf -> (ERROR_KEYS.contains(leaf.getKey()) ? "" : leaf.getKey()) + " " + leaf.getValue()))
                .orElseGet(() -> Stream.of(reply.body()));
        return Stream.concat(causes.stream().map(cause -> String.valueOf(cause.getMessage())), ofBody)
                .collect(Collectors.joining(" "));
    }

    private static Set<String> words(String text) {
        return Stream.of(text.split("[^\\w-]+", -1)).map(Input::fold).collect(Collectors.toSet());
    }
}
