package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.AccessMatrix;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.table.TableNames;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * What a test has told the matrix. Immutable.
 *
 * @param callers without {@code anonymous}
 * @param examples by endpoint name
 * @param common what every request gets before its example
 * @param userHook what each user needs in the app's data
 */
public record Plan(
        Map<String, Caller> callers,
        Map<String, Consumer<AccessMatrix.Request>> examples,
        Consumer<AccessMatrix.Request> common,
        List<Exclusion> exclusions,
        List<Flaw> excludedFlaws,
        List<Runnable> hooks,
        Duration timeout,
        @Nullable String tenantClaim,
        Consumer<AccessMatrix.User> userHook) {
    static final String ANONYMOUS = EndpointAnswers.ANONYMOUS;

    public static final Plan EMPTY = new Plan(
            Map.of(),
            Map.of(),
            request -> {},
            List.of(),
            List.of(),
            List.of(),
            Duration.ofSeconds(10),
            null,
            user -> {});

    public Plan withCaller(String name, Caller caller) {
        String plain = TableNames.plain(name);
        Assert.isTrue(
                !plain.isEmpty() && plain.equals(name) && !name.contains("|"),
                () -> "The caller's name \"" + name + "\" cannot head a column. Use words, without Markdown.");
        Assert.isTrue(
                !TableNames.folded(name).equals(ANONYMOUS),
                "The caller \"anonymous\" is always there, and sends no token. Choose another name.");
        Assert.isTrue(
                callers.keySet().stream().map(TableNames::folded).noneMatch(TableNames.folded(name)::equals),
                () -> "There is already a caller named \"" + name + "\".");
        return new Plan(
                with(callers, name, caller),
                examples,
                common,
                exclusions,
                excludedFlaws,
                hooks,
                timeout,
                tenantClaim,
                userHook);
    }

    public Plan withExample(String endpoint, Consumer<AccessMatrix.Request> example) {
        String name = TableNames.endpoint(endpoint);
        Assert.isTrue(!examples.containsKey(name), () -> "There is already an example for " + name + ".");
        return new Plan(
                callers,
                with(examples, name, example),
                common,
                exclusions,
                excludedFlaws,
                hooks,
                timeout,
                tenantClaim,
                userHook);
    }

    public Plan withCommon(Consumer<AccessMatrix.Request> more) {
        return new Plan(
                callers,
                examples,
                common.andThen(more),
                exclusions,
                excludedFlaws,
                hooks,
                timeout,
                tenantClaim,
                userHook);
    }

    public Plan withExclusions(String... patterns) {
        List<Exclusion> all =
                with(exclusions, Stream.of(patterns).map(Exclusion::of).toList());
        return new Plan(callers, examples, common, all, excludedFlaws, hooks, timeout, tenantClaim, userHook);
    }

    public Plan withoutFlaw(Flaw flaw) {
        return new Plan(
                callers,
                examples,
                common,
                exclusions,
                with(excludedFlaws, List.of(flaw)),
                hooks,
                timeout,
                tenantClaim,
                userHook);
    }

    public Plan withHook(Runnable hook) {
        return new Plan(
                callers,
                examples,
                common,
                exclusions,
                excludedFlaws,
                with(hooks, List.of(hook)),
                timeout,
                tenantClaim,
                userHook);
    }

    public Plan withTimeout(Duration limit) {
        Assert.isTrue(limit.compareTo(Duration.ZERO) > 0, () -> "The timeout must be positive, but is " + limit + ".");
        return new Plan(callers, examples, common, exclusions, excludedFlaws, hooks, limit, tenantClaim, userHook);
    }

    public Plan withTenantClaim(String claim) {
        Assert.hasText(claim, "The tenant claim needs a name, such as \"org\".");
        return new Plan(callers, examples, common, exclusions, excludedFlaws, hooks, timeout, claim, userHook);
    }

    public Plan withUserHook(Consumer<AccessMatrix.User> hook) {
        return new Plan(
                callers,
                examples,
                common,
                exclusions,
                excludedFlaws,
                hooks,
                timeout,
                tenantClaim,
                userHook.andThen(hook));
    }

    /** Returns all that the test says about an endpoint's requests. */
    Consumer<AccessMatrix.Request> examplesFor(AppEndpoint endpoint) {
        return common.andThen(examples.getOrDefault(TableNames.endpoint(endpoint.name()), request -> {}));
    }

    /** Returns the callers' names as the table orders them. */
    List<String> columns() {
        return Stream.concat(Stream.of(ANONYMOUS), callers.keySet().stream()).toList();
    }

    List<Flaw> flaws() {
        return Stream.of(Flaw.values())
                .filter(flaw -> !excludedFlaws.contains(flaw))
                .toList();
    }

    private static <V> Map<String, V> with(Map<String, V> map, String key, V value) {
        Map<String, V> copy = new LinkedHashMap<>(map);
        copy.put(key, Objects.requireNonNull(value, key));
        return Collections.unmodifiableMap(copy);
    }

    private static <V> List<V> with(List<V> list, List<V> more) {
        List<V> copy = new ArrayList<>(list);
        copy.addAll(more);
        return List.copyOf(copy);
    }
}
