package dev.gatehouse.spring.internal.routes;

import dev.gatehouse.spring.internal.config.RouteProperties;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

/** Makes routes from text such as "GET /admin/** & roles=admin & issuers=staff". */
final class Rules {
    static final Set<String> ISSUERS = Set.of("staff", "partner");

    private Rules() {}

    static List<RouteProperties> of(String... rules) {
        return Stream.of(rules).map(Rules::bind).toList();
    }

    static Routes routes(String... rules) {
        return new Routes(Map.of(), of(rules), ISSUERS);
    }

    private static RouteProperties bind(String rule) {
        Map<String, String> keys = new HashMap<>();
        Stream.of(("match=" + rule).split(" & ", -1))
                .map(setting -> setting.split("=", 2))
                .forEach(setting -> keys.put("route." + setting[0], setting[1]));
        return new Binder(new MapConfigurationPropertySource(keys)).bindOrCreate("route", RouteProperties.class);
    }
}
