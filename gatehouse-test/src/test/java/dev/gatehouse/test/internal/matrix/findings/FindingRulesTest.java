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
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.method.HandlerMethod;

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

    static class Mappings {
        @RequestMapping
        void anyMethod() {}

        @RequestMapping(method = {RequestMethod.GET, RequestMethod.POST})
        void getAndPost() {}
    }

    @ParameterizedTest
    @CsvSource({"anyMethod, false", "getAndPost, true"})
    void anOpenWriteIsAFindingIfItsMappingNamesTheMethod(String method, boolean found) throws NoSuchMethodException {
        Handler handler = new Handler(new HandlerMethod(new Mappings(), Mappings.class.getDeclaredMethod(method)));
        List<EndpointAnswers> rows = List.of(
                row("GET /alarm", handler, EndpointAnswers.ANONYMOUS, Outcome.ALLOW),
                row("POST /alarm", handler, EndpointAnswers.ANONYMOUS, Outcome.ALLOW));

        assertThat(Findings.in(rows, List.of(), Map.of(), any -> Set.of()))
                .extracting(Finding::rule)
                .isEqualTo(found ? List.of(FindingRule.ANONYMOUS_WRITE) : List.of());
    }

    private static EndpointAnswers row(String name, Outcome outcome) {
        return row(name, new Handler(name), "customer", outcome);
    }

    private static EndpointAnswers row(String name, Handler handler, String column, Outcome outcome) {
        String[] parts = name.split(" ", 2);
        AppEndpoint endpoint =
                new AppEndpoint(name, parts[0], new PathTemplate(parts[1]), new Conditions(List.of()), handler, false);
        return new EndpointAnswers(endpoint, Map.of(column, new Observation(outcome, "", null)), List.of());
    }
}
