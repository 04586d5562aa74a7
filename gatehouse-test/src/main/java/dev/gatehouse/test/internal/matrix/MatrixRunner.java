package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.matrix.checks.AppChecks;
import dev.gatehouse.test.internal.matrix.checks.CheckResult;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.endpoints.Inventory;
import dev.gatehouse.test.internal.matrix.endpoints.ReactiveEndpoints;
import dev.gatehouse.test.internal.matrix.endpoints.ServletEndpoints;
import dev.gatehouse.test.internal.matrix.endpoints.StaticFiles;
import dev.gatehouse.test.internal.matrix.findings.Findings;
import dev.gatehouse.test.internal.matrix.guards.GuardWatch;
import dev.gatehouse.test.internal.matrix.http.MatrixClient;
import dev.gatehouse.test.internal.matrix.http.Probe;
import dev.gatehouse.test.internal.matrix.report.Comparison;
import dev.gatehouse.test.internal.matrix.report.DynamicTests;
import dev.gatehouse.test.internal.matrix.report.MatrixFiles;
import dev.gatehouse.test.internal.matrix.report.RunResults;
import dev.gatehouse.test.internal.matrix.request.ExampleRequest.Versioning;
import dev.gatehouse.test.internal.matrix.table.Format;
import dev.gatehouse.test.internal.matrix.table.TableFile;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.Progress;
import dev.gatehouse.test.internal.matrix.verdict.RequestSender;
import dev.gatehouse.test.internal.support.Libraries;
import dev.gatehouse.test.internal.support.LibraryInternals;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;
import org.springframework.web.context.WebApplicationContext;

/** Runs a matrix against one application context: lists, calls, compares, and writes the outputs. */
public final class MatrixRunner {
    private final ConfigurableApplicationContext context;
    private final Probe probe;
    private final IssuerStubs issuers;

    MatrixRunner(ConfigurableApplicationContext context, Probe probe, IssuerStubs issuers) {
        this.context = context;
        this.probe = probe;
        this.issuers = issuers;
    }

    /**
     * Every request is sent before this returns, so that the outputs exist however the tests are then run. The exception
     * is a format 2 table under a JUnit time-out: that limits the factory method, and not the reading of its stream.
     */
    public Stream<DynamicNode> verify(Plan plan, String resource) {
        MatrixFiles files = new MatrixFiles(resource, context.getClassLoader());
        boolean reactive = !(Libraries.SERVLET && context instanceof WebApplicationContext);
        Assert.state(
                context.containsBean(reactive ? "webHandler" : "requestMappingHandlerAdapter"),
                "The access matrix needs Spring MVC or WebFlux, and this test's context has neither."
                        + " Use @SpringBootTest with a mock web environment or a real port.");
        TableFile table = files.read(plan.columns());
        Supplier<Stream<DynamicNode>> tests = () -> {
            Comparison comparison = new Comparison(files.name(), table, run(plan, table, reactive));
            files.write(comparison);
            return new DynamicTests(comparison, files).stream();
        };
        return table.format() == Format.TWO && LibraryInternals.isUnderJUnitTimeout()
                ? Stream.of(tests).flatMap(Supplier::get)
                : tests.get();
    }

    private synchronized RunResults run(Plan plan, TableFile table, boolean reactive) {
        try (MatrixClient client = new MatrixClient(context, reactive, probe, plan.timeout());
                GuardWatch guards = new GuardWatch(context.getBeanFactory())) {
            Selection selection = new Selection(context, plan, inventory(reactive, client), table);
            List<AppEndpoint> included = selection.included();
            Progress progress = new Progress(included.size(), System::nanoTime, System.out::println);
            RequestSender sender = new RequestSender(client, guards, issuers, selection.all(), progress);
            Environment settings = context.getEnvironment();
            Survey survey = new Survey(
                    plan, table.format(), sender, issuers, Versioning.of(settings, reactive), context, included);
            List<EndpointAnswers> surveyed = survey.run();
            // A static file whose path a controller takes is not served, so it gets no row.
            List<AppEndpoint> shadowed = included.stream()
                    .filter(endpoint -> StaticFiles.serves(endpoint.handler()) && sender.wentAstray(endpoint))
                    .toList();
            List<EndpointAnswers> answers =
                    inOrder(included.stream().filter(endpoint -> !shadowed.contains(endpoint)), surveyed);
            List<CheckResult> checks = table.format() == Format.ONE
                    ? List.of()
                    : new AppChecks(sender, issuers, plan.callers(), survey::callAgain, settings).run(answers);
            return new RunResults(
                    plan.columns(),
                    selection.all(),
                    answers,
                    checks,
                    Findings.in(answers, checks, plan.callers(), guards::skippedBehind),
                    selection.coverage(shadowed),
                    selection.problems());
        }
    }

    private static List<EndpointAnswers> inOrder(Stream<AppEndpoint> order, List<EndpointAnswers> answers) {
        Map<String, EndpointAnswers> byName =
                answers.stream().collect(Collectors.toMap(row -> row.endpoint().name(), row -> row));
        return order.map(endpoint -> Objects.requireNonNull(byName.get(endpoint.name())))
                .toList();
    }

    private Inventory inventory(boolean reactive, MatrixClient client) {
        BiConsumer<ApplicationContext, Inventory.Builder> stack =
                reactive ? ReactiveEndpoints::collect : ServletEndpoints::collect;
        Inventory.Builder inventory = new Inventory.Builder(context.getEnvironment());
        stack.accept(context, inventory);
        ApplicationContext management = probe.managementContext().orElse(null);
        if (management != null && client.reachesManagementPort()) {
            inventory.turnToManagementPort();
            stack.accept(management, inventory);
        } else if (management != null || hasUnstartedManagementPort()) {
            inventory.unlisted("The actuator on its own port, which takes a test with a real port and plain HTTP");
        }
        return inventory.build();
    }

    private boolean hasUnstartedManagementPort() {
        Environment settings = context.getEnvironment();
        int port = settings.getProperty("management.server.port", Integer.class, -1);
        return !settings.containsProperty("local.server.port")
                && (port == 0 || (port > 0 && port != settings.getProperty("server.port", Integer.class, 8080)));
    }
}
