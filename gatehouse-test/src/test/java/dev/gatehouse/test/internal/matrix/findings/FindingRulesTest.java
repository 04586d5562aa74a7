package dev.gatehouse.test.internal.matrix.findings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.endpoints.Conditions;
import dev.gatehouse.test.internal.matrix.endpoints.Handler;
import dev.gatehouse.test.internal.matrix.endpoints.PathTemplate;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FindingRulesTest {

    @ParameterizedTest
    @CsvSource({
        "OWN, PUT /orders/{id}, ANY, true",
        "OWN, DELETE /orders/{orderId}, TENANT, true",
        "TENANT, POST /orders/{id}/cancel, ANY, true",
        "OWN, PUT /orders/{id}, OWN, false",
        "ANY, PUT /orders/{id}, OWN, false",
        "ALLOW, PUT /orders/{id}, ANY, false",
        "OWN, PUT /notes/{id}, ANY, false"
    })
    void aWriteThatReachesFurtherThanTheReadOfItsObjectIsAFinding(
            Outcome read, String write, Outcome written, boolean found) {
        List<EndpointAnswers> rows = List.of(row("GET /orders/{id}", read), row(write, written));

        List<Finding> findings =
                Findings.in(rows, List.of(), Map.of("customer", Caller.user("alice")), handler -> Set.of());

        assertThat(findings).extracting(Finding::rule).isEqualTo(found ? List.of(FindingRule.WIDER_WRITE) : List.of());
    }

    private static EndpointAnswers row(String name, Outcome outcome) {
        String[] parts = name.split(" ", 2);
        AppEndpoint endpoint = new AppEndpoint(
                name, parts[0], new PathTemplate(parts[1]), new Conditions(List.of()), new Handler(name), false);
        return new EndpointAnswers(endpoint, Map.of("customer", new Observation(outcome, "", null)), List.of());
    }
}
