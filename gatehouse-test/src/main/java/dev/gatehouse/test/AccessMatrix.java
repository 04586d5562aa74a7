package dev.gatehouse.test;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.internal.matrix.MatrixRunner;
import dev.gatehouse.test.internal.matrix.Plan;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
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
 *                 .verify("access.md");
 *     }
 * }
 * }</pre>
 *
 * <p>The table is a Markdown file on the test class path. The first run writes one to review.
 *
 * <pre>
 * | Endpoint           | anonymous | reader | author |
 * | ------------------ | --------- | ------ | ------ |
 * | POST /posts        | 401       | 403    | allow  |
 * | GET /posts/{id}    | any       | any    | any    |
 * | DELETE /posts/{id} | 401       | 403    | own    |
 * </pre>
 *
 * <p>The matrix builds each request from the handler's parameters, and makes the objects that it refers to through the
 * app's API. It then tries another user's objects, so a cell says whose objects the caller reaches.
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
     * for every request, after the {@link #beforeEach} hooks, so it can create the data that it refers to. It need set
     * only what the matrix gets wrong by itself.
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

    /**
     * Names the claim that holds a caller's tenant, by its name or by a path such as {@code org.id}. The matrix then
     * tries another tenant's objects too. An issuer with {@code {tenant}} in its URI needs no claim.
     */
    public AccessMatrix tenantClaim(String claim) {
        return new AccessMatrix(runner, plan.withTenantClaim(claim));
    }

    /**
     * Adds a hook that puts a user into the app's data, and says how to make objects that no endpoint makes. It runs for
     * each caller, and for each other user that the matrix makes up, before that user's first request. It runs again
     * after the {@link #beforeEach} hooks, so it must accept a user who exists. If it throws, the whole run fails.
     *
     * <pre>{@code
     * matrix.eachUser(user -> {
     *     accounts.saveIfAbsent(user.name());
     *     user.owns("/invoices/{id}", () -> invoices.save(new Invoice(user.name())).id());
     * })
     * }</pre>
     */
    public AccessMatrix eachUser(Consumer<User> hook) {
        return new AccessMatrix(runner, plan.withUserHook(hook));
    }

    /**
     * Adds a hook that runs on the test's thread before each cell, and before the objects for that cell are made. If it
     * throws, the whole run fails.
     */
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

    /** A user who is about to send requests: a column's caller, or a twin of it. Not for implementing; it may gain methods. */
    public interface User {

        /** Returns the name of the column whose rights this user has. */
        String caller();

        /** Returns the token's subject, or a machine's client id. */
        String name();

        /** Returns the user's tenant, or null if it has none. */
        @Nullable
        String tenant();

        /** Returns this user's value of a claim that the column's caller was given, or null. */
        @Nullable
        Object claim(String name);

        /**
         * Says how to make an object that belongs to this user.
         *
         * @param path as in a row, up to the object's id: {@code "/invoices/{id}"}
         * @param newObject saves a new object each time that it is called, and returns its id
         */
        User owns(String path, Supplier<?> newObject);
    }

    /**
     * The request of one cell. The matrix fills in whatever the example leaves out. Not for implementing; it may gain
     * methods.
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

        /** Sets a body of type {@code application/json}. In a format 2 table, an object gains what the app requires. */
        Request json(String json);

        /** Sets a body of any type, which is sent as UTF-8. */
        Request body(String contentType, String body);

        /** Adds a part to a multipart body: a file, whose name gives its type, or a text field if the name is null. */
        Request part(String name, @Nullable String filename, byte[] content);
    }
}
