package dev.gatehouse.test;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.internal.matrix.MatrixRunner;
import dev.gatehouse.test.internal.matrix.Plan;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicNode;
import org.springframework.beans.factory.annotation.Autowired;

/**
 * Calls every endpoint of the app as every caller, with real tokens, and compares the answers with a reviewed table.
 *
 * <pre>{@code
 * @SpringBootTest
 * class AccessTest {
 *     @TestFactory
 *     Stream<DynamicNode> access(@Autowired AccessMatrix matrix) {
 *         return matrix.caller("reader", Caller.user("rita").scopes("read:posts"))
 *                 .caller("author", Caller.user("alice").scopes("write:posts"))
 *                 .example("POST /posts", request -> request.json("{\"title\": \"Hello\"}"))
 *                 .verify("access.md");
 *     }
 * }
 * }</pre>
 *
 * <p>The table is a Markdown file on the test class path. The first run writes one to review.
 *
 * <pre>
 * | Endpoint    | anonymous | reader | author |
 * | ----------- | --------- | ------ | ------ |
 * | GET /posts  | allow     | allow  | allow  |
 * | POST /posts | 401       | 403    | allow  |
 * </pre>
 *
 * <p><strong>Handlers really run,</strong> so a {@code DELETE} deletes: use test data, and {@link #beforeEach} to reset
 * it. A matrix is immutable, and each method but {@link #verify} returns a new one.
 */
public final class AccessMatrix {
    private final MatrixRunner runner;
    private final Plan plan;

    @Autowired
    AccessMatrix(MatrixRunner runner) {
        this(runner, Plan.EMPTY);
    }

    private AccessMatrix(MatrixRunner runner, Plan plan) {
        this.runner = runner;
        this.plan = plan;
    }

    /** Adds a column. The column {@code anonymous}, which sends no token, is always there. */
    public AccessMatrix caller(String name, Caller caller) {
        return new AccessMatrix(runner, plan.withCaller(name, caller));
    }

    /**
     * Says how to call one endpoint, which is spelled as in its row: {@code "PUT /posts/{id}"}. The example runs afresh
     * for every request, after the {@link #beforeEach} hooks, so it can create the data that it refers to.
     */
    public AccessMatrix example(String endpoint, Consumer<Request> example) {
        return new AccessMatrix(runner, plan.withExample(endpoint, example));
    }

    /** Adds what every request needs, such as a tenant header. It runs before the endpoint's own example. */
    public AccessMatrix everyRequest(Consumer<Request> common) {
        return new AccessMatrix(runner, plan.withCommon(common));
    }

    /**
     * Leaves endpoints out, and says so in the report. A pattern is {@code "/docs/**"} or {@code "POST /jobs/*"}; only
     * {@code *} and {@code **} are wildcards.
     */
    public AccessMatrix exclude(String... patterns) {
        return new AccessMatrix(runner, plan.withExclusions(patterns));
    }

    /** Does not send a flaw that the app accepts on purpose, and says so in the report. */
    public AccessMatrix excludeFlaw(Flaw flaw) {
        return new AccessMatrix(runner, plan.withoutFlaw(flaw));
    }

    /** Adds a hook that runs before every request, on the test's thread. If it throws, the whole run fails. */
    public AccessMatrix beforeEach(Runnable hook) {
        return new AccessMatrix(runner, plan.withHook(hook));
    }

    /** Sets how long a request may go unanswered before its cell is undecided. The default is 10 seconds. */
    public AccessMatrix timeout(Duration timeout) {
        return new AccessMatrix(runner, plan.withTimeout(timeout));
    }

    /**
     * Sends every request, and returns one dynamic test per cell and per flawed token, for a {@code @TestFactory} to
     * return. It writes an HTML report to {@code target/gatehouse/}, and the observed table too if the reviewed one is
     * missing or differs.
     *
     * @param table the reviewed table's name on the test class path
     */
    public Stream<DynamicNode> verify(String table) {
        return runner.verify(plan, table);
    }

    /**
     * The request of one cell. Whatever the example leaves out is filled in where that is simple: path values, and the
     * parameters, headers and media types that the mapping asks for. Not for implementing; it may gain methods.
     */
    public interface Request {

        /** Returns the name of the cell's column, so that an example can create data which this caller owns. */
        String caller();

        /** Sets a path variable. A wildcard's name is the wildcard itself, such as {@code "**"}. */
        Request path(String name, Object value);

        /** Adds a query parameter. */
        Request query(String name, Object value);

        /** Adds a header other than {@code Authorization}. */
        Request header(String name, String value);

        /** Sets a body of type {@code application/json}. */
        Request json(String json);

        /** Sets a body of any type, which is sent as UTF-8. */
        Request body(String contentType, String body);

        /** Adds a part to a multipart body: a file, whose name gives its type, or a text field if the name is null. */
        Request part(String name, @Nullable String filename, byte[] content);
    }
}
