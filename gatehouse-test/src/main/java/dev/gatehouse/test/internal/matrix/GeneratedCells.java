package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.objects.Call;
import dev.gatehouse.test.internal.matrix.objects.Requester;
import dev.gatehouse.test.internal.matrix.objects.Resources;
import dev.gatehouse.test.internal.matrix.objects.TestData;
import dev.gatehouse.test.internal.matrix.ownership.Ownership;
import dev.gatehouse.test.internal.matrix.request.ExampleRequest.Versioning;
import dev.gatehouse.test.internal.matrix.request.RequestBuilder;
import dev.gatehouse.test.internal.matrix.users.SharedTokens;
import dev.gatehouse.test.internal.matrix.users.Users;
import dev.gatehouse.test.internal.matrix.values.BodyTypes;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.RequestSender;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.springframework.context.ApplicationContext;

/** The cells of a format 2 table: the matrix builds each request, makes its objects, and tries other users' too. */
final class GeneratedCells implements Cells {
    private final Users users;
    private final Requester requester;
    private final Ownership ownership;
    /** The lists that wait for the end of their round, by column. */
    private final Map<String, List<Call>> lists = new LinkedHashMap<>();
    /** The current row's calls, by column. */
    private final Map<String, Call> row = new HashMap<>();

    GeneratedCells(
            Plan plan,
            List<AppEndpoint> endpoints,
            ApplicationContext context,
            RequestSender sender,
            IssuerStubs issuers,
            Versioning versioning) {
        users = new Users(plan.callers(), plan.tenantClaim(), issuers, context.getEnvironment());
        RequestBuilder builder = new RequestBuilder(plan::examplesFor, BodyTypes.ofJson(context), users, versioning);
        Resources resources = new Resources(endpoints, builder);
        TestData data = new TestData(plan.hooks(), plan.userHook(), resources);
        requester = new Requester(sender, new SharedTokens(issuers), builder, resources, users, data);
        ownership = new Ownership(requester, resources, users);
    }

    /** Reads come first and deletions last, so that a row finds as much as can be of the test's own data. */
    @Override
    public List<List<AppEndpoint>> rounds(List<AppEndpoint> endpoints) {
        return List.copyOf(endpoints.stream()
                .collect(Collectors.groupingBy(
                        endpoint -> Resources.onlyReads(endpoint)
                                ? 0
                                : endpoint.method().equals("DELETE") ? 2 : 1,
                        TreeMap::new,
                        Collectors.toList()))
                .values());
    }

    @Override
    public Observation observe(AppEndpoint endpoint, String column) {
        requester.reset();

        Call call = requester.call(endpoint, users.of(column));
        row.put(column, call);
        if (ownership.mayList(call)) {
            lists.computeIfAbsent(column, name -> new ArrayList<>()).add(call.withoutBody());
            return call.seen();
        }
        return ownership.ofObject(call);
    }

    @Override
    public Observation observeFlawed(AppEndpoint endpoint, String column, Caller flawed) {
        requester.reset();
        return requester.repeat(Objects.requireNonNull(row.get(column)), flawed).seen();
    }

    @Override
    public void endRound(List<EndpointAnswers> answers) {
        Map<String, EndpointAnswers> byName = answers.stream()
                .collect(Collectors.toMap(each -> each.endpoint().name(), each -> each));
        lists.forEach((column, calls) -> {
            requester.reset();
            Function<Call, Observation> cellOf = ownership.ofLists(users.of(column));
            calls.forEach(
                    call -> Objects.requireNonNull(byName.get(call.endpoint().name()))
                            .cells()
                            .put(column, cellOf.apply(call)));
        });
        lists.clear();
        requester.store().forget();
    }
}
