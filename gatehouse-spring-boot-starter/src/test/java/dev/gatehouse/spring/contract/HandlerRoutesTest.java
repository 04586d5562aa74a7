package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.TestIssuer;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whenever a handler ran, its route's rule was met. {@code -Droutes.seed} draws other cases, and {@code -Droutes.rounds}
 * draws more set-ups.
 */
class HandlerRoutesTest {
    private static final long SEED = Long.getLong("routes.seed", 12);
    private static final int REQUESTS = 120;

    /** The role that each path's handler demands. */
    private static final Map<String, String> ROLES = new TreeMap<>(Map.ofEntries(
            Map.entry("/", "root"),
            Map.entry("/admin", "admin"),
            Map.entry("/admin/7", "admin"),
            Map.entry("/admin/deep/a/b", "admin"),
            Map.entry("/api/admin", "admin"),
            Map.entry("/files/secret", "files"),
            Map.entry("/files/a.key", "files"),
            Map.entry("/function", "function"),
            Map.entry("/raw/x", "raw"),
            Map.entry("/report.txt", "reader"),
            Map.entry("/private/plan.txt", "reader"),
            Map.entry("/actuator/guarded", "ops")));

    private static final List<UnaryOperator<String>> SPELLINGS = List.of(
            path -> path.toUpperCase(Locale.ROOT),
            path -> path.replaceFirst("a", "A"),
            path -> path.replace(".key", ".KEY"),
            path -> path.replaceFirst("a", "%61"),
            path -> path.endsWith("/") ? path.substring(0, path.length() - 1) : path + "/",
            path -> "/" + path,
            path -> path.replaceFirst("(.)/", "$1//"),
            path -> path.replaceFirst("(.)/", "$1%2F"),
            path -> path.replaceFirst("(.)/", "$1;a=b/"),
            path -> path.replaceFirst("/", "/%20"),
            path -> path + "%20",
            path -> path + ";a=b",
            path -> "/." + path,
            path -> "/open/.." + path,
            path -> "/open/%2e%2e" + path);

    private static TestIssuer issuer;

    @BeforeAll
    static void startIssuer() {
        issuer = TestIssuer.builder()
                .issuerUri("main")
                .secret(World.SECRET)
                .algorithm("HS256")
                .audience("api")
                .start();
    }

    @AfterAll
    static void stopIssuer() {
        issuer.close();
    }

    static Stream<AppSetUp> setUps() {
        Random random = new Random(SEED);
        return IntStream.range(0, Integer.getInteger("routes.rounds", 1))
                .boxed()
                .flatMap(round -> Stream.of(Stack.values()))
                .flatMap(stack -> AppSetUp.draw(stack, random).stream());
    }

    @ParameterizedTest
    @MethodSource("setUps")
    void aHandlerRunsOnlyForACallerWhoMeetsItsRoute(AppSetUp setUp) {
        String yaml =
                "gatehouse.issuers.main: {issuer-uri: main, secret: '%s', audiences: api, authorities: [{claim: roles, prefix: ROLE_}]}%n"
                        .formatted(World.SECRET);
        try (App app = new App(
                setUp.stack(),
                Clock.systemUTC(),
                yaml + GuardedHandlers.ROUTES + setUp.yaml(),
                GuardedHandlers.class,
                GuardedHandlers.Operations.class,
                setUp.stack() == Stack.SERVLET ? ServletSetUps.class : ReactiveSetUps.class)) {
            Random random = new Random(SEED + setUp.toString().hashCode());
            List<String> breaches = new ArrayList<>();
            Set<String> reached = new TreeSet<>();
            for (Attempt attempt : attempts(setUp, app, random)) {
                // The caller has no token, every role but the one needed, or that role alone.
                int kind = random.nextInt(4);
                List<String> roles =
                        kind == 0 ? List.of() : kind == 1 ? List.of(attempt.role()) : allRolesBut(attempt.role());
                for (String demanded : send(app, attempt, roles)) {
                    reached.add(demanded);
                    if (!roles.contains(demanded)) {
                        breaches.add(attempt + " ran the handler for " + demanded + " with " + roles);
                    }
                }
            }
            assertThat(breaches).as("seed %d", SEED).isEmpty();
            assertThat(reached)
                    .as("the handlers that ran for a rightful caller")
                    .isNotEmpty();
            if (setUp.stack() == Stack.SERVLET && setUp.prefix() != AppSetUp.Prefix.SECOND_MAPPING) {
                sendingOnGivesSensibleAnswers(app, setUp);
            }
        }
    }

    private static void sendingOnGivesSensibleAnswers(App app, AppSetUp setUp) {
        String to = setUp.prefix() == AppSetUp.Prefix.CONTEXT_PATH ? "" : setUp.base();
        assertThat(app.send("GET " + setUp.base() + "/api/open/rewrite", "X-To", to + "/later/plain")
                        .body())
                .as("an async result for a path that the app chose")
                .isEqualTo("later");
        assertThat(app.send("GET " + setUp.base() + "/api/open/include", "X-To", to + "/admin")
                        .body())
                .as("a page with a refused include")
                .isEqualTo("page");
    }

    private record Attempt(String method, String url, String role, List<String> headers) {}

    private static List<Attempt> attempts(AppSetUp setUp, App app, Random random) {
        List<String> ways = setUp.stack() == Stack.SERVLET
                ? List.of("forward", "include", "async", "error", "rewrite")
                : List.of("forward", "rewrite");
        boolean prefixInContext = setUp.stack() == Stack.WEBFLUX || setUp.prefix() == AppSetUp.Prefix.CONTEXT_PATH;
        List<String> paths = List.copyOf(ROLES.keySet());
        List<Attempt> attempts = new ArrayList<>();
        while (attempts.size() < REQUESTS) {
            String path = pick(paths, random);
            String role = ROLES.get(path);
            for (int changes = random.nextInt(3); changes > 0; changes--) {
                path = pick(SPELLINGS, random).apply(path);
            }
            String base = app.url(setUp.base());
            if (random.nextInt(20) == 0) {
                attempts.add(new Attempt(
                        pick(List.of("DELETE", "delete"), random), base + "/open/function", "owner", List.of()));
            } else if (role.equals("ops") && setUp.managementPort()) {
                String port = app.context.getEnvironment().getProperty("local.management.port");
                attempts.add(new Attempt("GET", "http://127.0.0.1:" + port + path, role, List.of()));
            } else if (random.nextBoolean()) {
                attempts.add(new Attempt("GET", base + path, role, List.of()));
            } else {
                String from = pick(List.of("/open/", "/api/open/"), random) + pick(ways, random);
                attempts.add(new Attempt(
                        "GET", base + from, role, List.of("X-To", (prefixInContext ? "" : setUp.base()) + path)));
            }
        }
        // The plain cases, which chance might miss.
        for (String method : List.of("DELETE", "delete", "Delete")) {
            for (String path : List.of("/open/item", "/open/function")) {
                attempts.add(new Attempt("POST", app.url(setUp.base() + path), "owner", List.of("X-Method", method)));
            }
        }
        for (String way : ways) {
            ROLES.forEach((path, role) -> attempts.add(new Attempt(
                    "GET",
                    app.url(setUp.base() + "/api/open/" + way),
                    role,
                    List.of("X-To", (prefixInContext ? "" : setUp.base()) + path))));
        }
        for (String path : List.of("", "/ADMIN", "/admin", "/api/admin")) {
            attempts.addAll(Collections.nCopies(
                    6, new Attempt("GET", app.url(setUp.base() + path), path.isEmpty() ? "root" : "admin", List.of())));
        }
        return attempts;
    }

    /** Returns the roles that are demanded by the handlers which ran. */
    private static List<String> send(App app, Attempt attempt, List<String> roles) {
        List<String> headers = new ArrayList<>(attempt.headers());
        if (!roles.isEmpty()) {
            headers.addAll(List.of(
                    "Authorization", "Bearer " + issuer.issue(World.ALICE.roles(roles.toArray(String[]::new)))));
        }
        String body = app.begin(attempt.method() + " " + attempt.url(), "", headers.toArray(String[]::new))
                // A spelling that the server cannot read may end the connection.
                .handle((answer, failure) -> answer == null ? "" : answer.body())
                .join();
        GuardedHandlers handlers = app.bean(GuardedHandlers.class);
        if (body.contains("for readers")) {
            handlers.run("reader");
        }
        return Stream.generate(handlers.ran::poll).takeWhile(Objects::nonNull).toList();
    }

    private static List<String> allRolesBut(String role) {
        return ROLES.values().stream()
                .distinct()
                .filter(other -> !other.equals(role))
                .toList();
    }

    private static <T> T pick(List<T> values, Random random) {
        return values.get(random.nextInt(values.size()));
    }
}
