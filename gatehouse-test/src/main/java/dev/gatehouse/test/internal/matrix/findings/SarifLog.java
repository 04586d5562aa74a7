package dev.gatehouse.test.internal.matrix.findings;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.test.internal.matrix.endpoints.Handler;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Writes findings as SARIF 2.1.0, for code scanners to show beside the source. */
public final class SarifLog {
    private static final String ROOT = "SRCROOT";

    private final Path root;
    private final Path table;

    /** A finding whose handler has no source here points at the reviewed table. */
    public SarifLog(Path table) {
        Path module = Path.of("").toAbsolutePath();
        this.table = table.toAbsolutePath();
        // Scanners expect paths from the top of the repository.
        root = Stream.iterate(module, Objects::nonNull, Path::getParent)
                .filter(folder -> Files.exists(folder.resolve(".git")))
                .findFirst()
                .orElse(module);
    }

    /** A finding that the reviewed table accepts is written as suppressed. */
    public String write(List<Finding> findings, Predicate<Finding> isAccepted) {
        List<FindingRule> rules =
                findings.stream().map(Finding::rule).distinct().toList();
        Map<String, Object> driver = object(
                "name",
                "Gatehouse access matrix",
                "rules",
                rules.stream().map(SarifLog::rule).toList());
        Map<String, Object> run = object(
                "tool", object("driver", driver),
                "originalUriBaseIds", object(ROOT, object("uri", root.toUri().toASCIIString())),
                "results",
                        findings.stream()
                                .map(finding -> result(finding, isAccepted.test(finding)))
                                .toList());
        return JSONObjectUtils.toJSONString(object("version", "2.1.0", "runs", List.of(run))) + "\n";
    }

    private static Map<String, Object> rule(FindingRule rule) {
        return object(
                "id", rule.id(),
                "shortDescription", object("text", rule.title()),
                "properties",
                        object("tags", List.of("security"), "security-severity", String.valueOf(rule.severity())));
    }

    private Map<String, Object> result(Finding finding, boolean accepted) {
        Handler handler = finding.endpoint().handler();
        SourceLocation source = SourceLocation.of(handler).orElseGet(() -> new SourceLocation(table, 1));
        URI uri = root.toUri().relativize(source.file().toUri());
        Map<String, Object> file = uri.isAbsolute()
                ? object("uri", uri.toASCIIString())
                : object("uri", uri.toASCIIString(), "uriBaseId", ROOT);
        Map<String, Object> location = object(
                "physicalLocation", object("artifactLocation", file, "region", object("startLine", source.line())),
                "logicalLocations", List.of(object("name", handler.toString(), "kind", "function")));
        Map<String, Object> suppression = object("kind", "external", "justification", "The reviewed table accepts it.");
        // Brackets would start a link. Braces are placeholders only in a message that has arguments.
        String text = finding.line().replaceAll("[\\\\\\[\\]]", "\\\\$0");
        return object(
                "ruleId", finding.rule().id(),
                "level", finding.rule().level(),
                "message", object("text", text),
                "locations", List.of(location),
                "partialFingerprints",
                        object(
                                "endpoint/v1",
                                finding.rule().id() + " " + finding.endpoint().name()),
                "suppressions", accepted ? List.of(suppression) : List.of());
    }

    private static Map<String, Object> object(Object... namesAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int index = 0; index < namesAndValues.length; index += 2) {
            object.put((String) namesAndValues[index], namesAndValues[index + 1]);
        }
        return object;
    }
}
