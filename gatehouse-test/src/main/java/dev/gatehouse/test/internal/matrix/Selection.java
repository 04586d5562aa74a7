package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.endpoints.Inventory;
import dev.gatehouse.test.internal.matrix.endpoints.StaticFiles;
import dev.gatehouse.test.internal.matrix.report.Coverage;
import dev.gatehouse.test.internal.matrix.table.Format;
import dev.gatehouse.test.internal.matrix.table.TableFile;
import dev.gatehouse.test.internal.matrix.table.TableNames;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/** Which of an app's endpoints one run calls, and what it leaves out. */
final class Selection {
    /** Where Maven, Gradle, IntelliJ and Eclipse put the classes of tests. */
    private static final Pattern TEST_OUTPUT =
            Pattern.compile(".*/(test-classes|classes/\\w+/\\w*[tT]est\\w*|out/test/[^/]+|bin/test)/");

    private final Plan plan;
    private final Inventory inventory;
    private final StaticFiles files;
    private final Format format;
    private final Set<AppEndpoint> testOnly = new LinkedHashSet<>();

    Selection(ApplicationContext context, Plan plan, Inventory inventory, TableFile table) {
        this.plan = plan;
        this.inventory = inventory;
        this.format = table.format();
        files = format == Format.ONE ? StaticFiles.NONE : StaticFiles.of(inventory.resources(), inventory.endpoints());
        if (format == Format.TWO && hasMainSources(context)) {
            Set<String> reviewed =
                    table.rows().stream().map(TableFile.Row::endpoint).collect(Collectors.toSet());
            inventory.endpoints().stream()
                    .filter(endpoint -> isInTestSources(endpoint.handler().type()))
                    .filter(endpoint -> !reviewed.contains(TableNames.endpoint(endpoint.name())))
                    .forEach(testOnly::add);
        }
    }

    List<AppEndpoint> all() {
        return Stream.concat(inventory.endpoints().stream(), files.endpoints().stream())
                .toList();
    }

    List<AppEndpoint> included() {
        return all().stream()
                .filter(endpoint -> !testOnly.contains(endpoint))
                .filter(endpoint -> plan.exclusions().stream().noneMatch(exclusion -> exclusion.covers(endpoint)))
                .toList();
    }

    /** Takes the rows of static files whose requests went to another handler. */
    Coverage coverage(List<AppEndpoint> shadowed) {
        Stream<String> patterns = plan.exclusions().stream().map(exclusion -> {
            String covered = all().stream()
                    .filter(exclusion::covers)
                    .map(AppEndpoint::name)
                    .collect(Collectors.joining(", "));
            return exclusion.text() + " covers " + (covered.isEmpty() ? "no endpoint" : covered);
        });
        Stream<String> taken = shadowed.stream()
                .map(file -> file.name() + ", as a controller answers for "
                        + file.path().pattern());
        Stream<String> resources = inventory.resources().keySet().stream()
                .filter(pattern -> format == Format.ONE)
                .map(pattern -> "Static resources at " + pattern);
        return new Coverage(
                Stream.concat(patterns, plan.excludedFlaws().stream().map(flaw -> "The flaw " + flaw))
                        .toList(),
                testOnly.stream()
                        .map(endpoint -> endpoint.name() + " (" + endpoint.handler() + ")")
                        .toList(),
                Stream.concat(inventory.unlisted().stream(), files.unlisted().stream())
                        .toList(),
                Stream.concat(inventory.framework().stream(), Stream.concat(resources, taken))
                        .toList());
    }

    /** Returns what is wrong with the test's set-up. */
    List<String> problems() {
        Set<String> names = all().stream()
                .map(endpoint -> TableNames.endpoint(endpoint.name()))
                .collect(Collectors.toSet());
        List<String> problems = new ArrayList<>();
        plan.examples().keySet().stream()
                .filter(name -> !names.contains(name))
                .forEach(name -> problems.add("The example for " + name + " has no endpoint. Spell it as its row."));
        if (included().isEmpty()) {
            problems.add("The matrix has no endpoint to call: the test's context has none, or all are excluded.");
        }
        return problems;
    }

    /** An app that is written wholly in test sources keeps its controllers. */
    private static boolean hasMainSources(ApplicationContext context) {
        return Stream.of(context.getBeanNamesForAnnotation(SpringBootConfiguration.class))
                .map(context::getType)
                .anyMatch(type -> type != null && !isInTestSources(ClassUtils.getUserClass(type)));
    }

    private static boolean isInTestSources(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        return source != null
                && TEST_OUTPUT.matcher(String.valueOf(source.getLocation())).matches();
    }
}
