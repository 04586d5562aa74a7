package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.matrix.Comparison.Check;
import dev.gatehouse.test.internal.matrix.ExampleRequest.Versioning;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.endpoints.Inventory;
import dev.gatehouse.test.internal.matrix.endpoints.ReactiveEndpoints;
import dev.gatehouse.test.internal.matrix.endpoints.ServletEndpoints;
import dev.gatehouse.test.internal.matrix.guards.GuardWatch;
import dev.gatehouse.test.internal.matrix.http.MatrixClient;
import dev.gatehouse.test.internal.matrix.http.Probe;
import dev.gatehouse.test.internal.matrix.table.TableFile;
import dev.gatehouse.test.internal.matrix.table.TableWriter;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.RequestSender;
import dev.gatehouse.test.internal.support.Libraries;
import java.util.List;
import java.util.function.BiConsumer;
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

    /** Every request is sent before this returns, so that the outputs exist however the tests are then run. */
    public synchronized Stream<DynamicNode> verify(Plan plan, String resource) {
        MatrixFiles files = new MatrixFiles(resource, context.getClassLoader());
        boolean reactive = !(Libraries.SERVLET && context instanceof WebApplicationContext);
        Assert.state(
                context.containsBean(reactive ? "webHandler" : "requestMappingHandlerAdapter"),
                "The access matrix needs Spring MVC or WebFlux, and this test's context has neither."
                        + " Use @SpringBootTest with a mock web environment or a real port.");
        MatrixClient client = new MatrixClient(context, reactive, probe, plan.timeout());
        Inventory inventory = inventory(reactive, client);
        List<AppEndpoint> included = inventory.endpoints().stream()
                .filter(endpoint -> plan.exclusions().stream().noneMatch(exclusion -> exclusion.covers(endpoint)))
                .toList();
        TableFile table = files.read(plan.columns());
        List<EndpointAnswers> answers;
        try (GuardWatch guards = new GuardWatch(context.getBeanFactory())) {
            RequestSender sender = new RequestSender(client, guards, issuers, inventory.endpoints());
            answers = new Survey(
                            plan, table.format(), sender, issuers, Versioning.of(context.getEnvironment(), reactive))
                    .of(included);
        }

        Comparison comparison = Comparison.of(files.name(), table, plan, inventory, answers);
        files.write(
                new HtmlReport(comparison, plan, inventory).render(),
                comparison.tableDiffers() ? observedTable(comparison, plan) : null);
        return new DynamicTests(comparison, inventory.unlisted(), files).stream();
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

    private static String observedTable(Comparison comparison, Plan plan) {
        List<TableWriter.Line> lines = comparison.rows().stream()
                .map(row -> new TableWriter.Line(
                        row.name(),
                        row.cells().stream()
                                .map(Check::seen)
                                .map(Observation::outcome)
                                .toList(),
                        row.reviewed()))
                .toList();
        return TableWriter.write(comparison.table(), plan.columns(), lines);
    }
}
