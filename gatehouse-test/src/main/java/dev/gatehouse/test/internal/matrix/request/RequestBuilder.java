package dev.gatehouse.test.internal.matrix.request;

import dev.gatehouse.test.AccessMatrix;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.request.ExampleRequest.Versioning;
import dev.gatehouse.test.internal.matrix.users.Actor;
import dev.gatehouse.test.internal.matrix.users.Users;
import dev.gatehouse.test.internal.matrix.values.BodyTypes;
import dev.gatehouse.test.internal.matrix.values.Input;
import dev.gatehouse.test.internal.matrix.values.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Builds the requests of one run: what the test's example says, and a generated value for all that it leaves out. */
public final class RequestBuilder {
    final BodyTypes json;
    final BodyTypes forms = BodyTypes.ofForms();
    final Users users;
    final Versioning versioning;

    private final Function<AppEndpoint, Consumer<AccessMatrix.Request>> examples;
    private final Words words = new Words();
    private final Map<String, List<HandlerInput>> inputs = new HashMap<>();

    public RequestBuilder(
            Function<AppEndpoint, Consumer<AccessMatrix.Request>> examples,
            BodyTypes json,
            Users users,
            Versioning versioning) {
        this.examples = examples;
        this.json = json;
        this.users = users;
        this.versioning = versioning;
    }

    public Words words() {
        return words;
    }

    public List<HandlerInput> inputs(AppEndpoint endpoint) {
        return inputs.computeIfAbsent(endpoint.name(), name -> HandlerInput.of(endpoint));
    }

    /** Returns what a client can set by name: query parameters, and the properties of a form or a body. */
    public List<Input> namedInputs(AppEndpoint endpoint) {
        return inputs(endpoint).stream()
                .flatMap(each -> switch (each.place()) {
                    case QUERY -> Stream.of(each.input());
                    case FORM -> forms.properties(each.input()).stream();
                    case BODY ->
                        json
                                .properties(
                                        each.input().isCollection()
                                                ? each.input().item()
                                                : each.input())
                                .stream();
                    default -> Stream.empty();
                })
                .toList();
    }

    /** Runs the test's examples. */
    public ExampleRequest start(AppEndpoint endpoint, Actor sender) {
        ExampleRequest draft = new ExampleRequest(endpoint, sender.column());
        examples.apply(endpoint).accept(draft);
        return draft;
    }

    public BuiltRequest complete(
            AppEndpoint endpoint,
            ExampleRequest draft,
            Actor sender,
            Recipe recipe,
            Referents referents,
            String baseUrl) {
        ValueFiller filler = new ValueFiller(recipe, referents, sender, users, words);
        return new RequestCompletion(this, endpoint, draft, recipe, referents, filler).build(sender, baseUrl);
    }
}
