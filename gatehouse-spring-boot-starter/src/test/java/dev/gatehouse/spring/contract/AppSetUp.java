package dev.gatehouse.spring.contract;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.springframework.core.env.Environment;

/** One way to set an app up, among those that decide which handler a request reaches. */
record AppSetUp(
        Stack stack,
        Prefix prefix,
        Chain chain,
        Matching matching,
        boolean managementPort,
        boolean laxFirewall,
        boolean securesEveryDispatch) {
    enum Prefix {
        NONE,
        CONTEXT_PATH,
        SERVLET_PATH,
        /** The dispatcher is mapped at {@code /v1/*} as well as at the root. */
        SECOND_MAPPING
    }

    enum Chain {
        DEFAULT,
        API_ONLY,
        IGNORING_ADMIN,
        OWN_RULES
    }

    enum Matching {
        STRICT,
        ANY_CASE,
        ANT,
        LOOSE_ANT
    }

    /** Draws four set-ups, among which every value of every setting occurs. */
    static List<AppSetUp> draw(Stack stack, Random random) {
        List<Prefix> prefixes = shuffled(random, List.of(Prefix.values()));
        List<Chain> chains = shuffled(random, List.of(Chain.values()));
        List<Matching> matchings = shuffled(random, List.of(Matching.values()));
        List<Boolean> lax = shuffled(random, List.of(true, true, true, false));
        List<Boolean> everyDispatch = shuffled(random, List.of(true, true, true, false));
        return IntStream.range(0, 4)
                .mapToObj(index -> new AppSetUp(
                        stack,
                        prefixes.get(index),
                        chains.get(index),
                        matchings.get(index),
                        chains.get(index) == Chain.API_ONLY || random.nextInt(3) == 0,
                        lax.get(index),
                        everyDispatch.get(index)))
                .toList();
    }

    private static <T> List<T> shuffled(Random random, List<T> values) {
        List<T> copy = new ArrayList<>(values);
        Collections.shuffle(copy, random);
        return copy;
    }

    boolean ignoresCase() {
        return matching == Matching.ANY_CASE || matching == Matching.LOOSE_ANT;
    }

    /** Returns what a client puts before the app's own paths. */
    String base() {
        return prefix == Prefix.NONE || (prefix == Prefix.SECOND_MAPPING && stack == Stack.WEBFLUX) ? "" : "/v1";
    }

    String yaml() {
        String yaml = """
                setup: {prefix: %s, chain: %s, matching: %s, lax-firewall: %s}
                """.formatted(prefix, chain, matching, laxFirewall);
        if (prefix == Prefix.CONTEXT_PATH) {
            yaml += "server.servlet.context-path: /v1\nspring.webflux.base-path: /v1\n";
        } else if (prefix == Prefix.SERVLET_PATH) {
            yaml += "spring.mvc.servlet.path: /v1\nspring.webflux.base-path: /v1\n";
        }

        return yaml
                + (managementPort ? "management.server: {port: 0, address: 127.0.0.1}\n" : "")
                + (securesEveryDispatch ? "" : "spring.security.filter.dispatcher-types: request\n");
    }

    static AppSetUp of(Stack stack, Environment environment) {
        return new AppSetUp(
                stack,
                environment.getRequiredProperty("setup.prefix", Prefix.class),
                environment.getRequiredProperty("setup.chain", Chain.class),
                environment.getRequiredProperty("setup.matching", Matching.class),
                environment.containsProperty("management.server.port"),
                environment.getRequiredProperty("setup.lax-firewall", Boolean.class),
                !environment.containsProperty("spring.security.filter.dispatcher-types"));
    }
}
