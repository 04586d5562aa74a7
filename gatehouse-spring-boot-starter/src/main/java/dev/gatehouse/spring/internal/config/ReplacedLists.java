package dev.gatehouse.spring.internal.config;

import static dev.gatehouse.core.internal.support.Text.quote;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.origin.Origin;
import org.springframework.core.env.Environment;

/**
 * Finds what is lost where one property source replaces another's list. Boot takes a list whole from the first source
 * that has it, so a profile that adds one route drops all the others.
 */
public final class ReplacedLists {
    private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("gatehouse");

    private final Environment environment;
    private final GatehouseProperties properties;
    private final List<String> warnings = new ArrayList<>();

    private ReplacedLists(Config config) {
        this.environment = config.environment();
        this.properties = config.properties();
    }

    /** Returns one warning for each lost rule. */
    public static List<String> warningsFor(Config config) {
        ReplacedLists lists = new ReplacedLists(config);
        lists.checkRoutes();
        config.properties().issuers().forEach(lists::checkIssuer);
        lists.checkAllowList(ConfigurationPropertyName.of("spring.security.oauth2.resourceserver.jwt.jws-algorithms"));
        return lists.warnings.stream().distinct().toList();
    }

    private void checkRoutes() {
        Set<String> kept = Stream.concat(Stream.of(properties.routes()), properties.routeGroups().values().stream())
                .flatMap(List::stream)
                .flatMap(ReplacedLists::rulesOf)
                .collect(Collectors.toSet());
        Function<RouteProperties, Stream<String>> lost = route -> rulesOf(route).filter(rule -> !kept.contains(rule));
        check(
                ROOT.append("routes"),
                RouteProperties.class,
                lost,
                "To add routes to those of another file, put them under gatehouse.route-groups.<name>.");
        for (String group : properties.routeGroups().keySet()) {
            check(
                    child(ROOT.append("route-groups"), group),
                    RouteProperties.class,
                    lost,
                    "To keep both lists, give each group a name of its own.");
        }
    }

    /** One rule for each match, so that it makes no difference how the matches are spread over routes. */
    private static Stream<String> rulesOf(RouteProperties route) {
        Map<String, @Nullable Object> demands = new LinkedHashMap<>();
        demands.put("access", route.access().name().toLowerCase(Locale.ROOT));
        demands.put("scopes", sorted(route.scopes()));
        demands.put("roles", sorted(route.roles()));
        demands.put("authorities", sorted(route.authorities()));
        demands.put("issuers", sorted(route.issuers()));
        demands.put("acr", sorted(route.acr()));
        demands.put("max-age", route.maxAge());
        demands.values().removeIf(Objects::isNull);
        return route.match().stream().map(match -> "the rule " + match + " " + demands);
    }

    private static @Nullable Set<String> sorted(@Nullable List<String> values) {
        return values == null ? null : new TreeSet<>(values);
    }

    private void checkIssuer(String name, IssuerProperties issuer) {
        ConfigurationPropertyName key = child(ROOT.append("issuers"), name);
        String advice = "To keep it, repeat it in the list that replaces it.";
        check(
                key.append("logout-audiences"),
                String.class,
                client -> issuer.logoutAudiences().contains(client)
                        ? Stream.empty()
                        : Stream.of("the logouts of " + quote(client)),
                advice);
        // A rule may deny by an authority, as !hasRole('suspended') does.
        List<IssuerProperties.AuthorityProperties> mapped = Objects.requireNonNullElse(issuer.authorities(), List.of());
        check(
                key.append("authorities"),
                IssuerProperties.AuthorityProperties.class,
                mapping -> mapped.contains(mapping)
                        ? Stream.empty()
                        : Stream.of("the mapping of " + quote(mapping.claim())),
                advice);
        Stream.of("algorithms", "tenants", "audiences").map(key::append).forEach(this::checkAllowList);
    }

    /** Fewer values allow less, but a list with none restricts nothing. */
    private void checkAllowList(ConfigurationPropertyName key) {
        if (Binder.get(environment)
                .bind(key, Bindable.listOf(String.class))
                .orElseGet(List::of)
                .isEmpty()) {
            check(
                    key,
                    String.class,
                    value -> Stream.of("the restriction to " + quote(value)),
                    "An empty list does not restrict anything.");
        }
    }

    private <T> void check(
            ConfigurationPropertyName key, Class<T> type, Function<T, Stream<String>> lost, String advice) {
        ConfigurationProperty winner = null;
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            ConfigurationProperty written = Config.firstAtOrBelow(key, source);
            if (written == null) {
                continue;
            }
            if (winner == null) {
                winner = written;
                continue;
            }
            String replaced = key + " from " + winner.getOrigin() + " replaces the whole list, and so drops ";
            try {
                List<T> items = new Binder(List.of(source), new PropertySourcesPlaceholdersResolver(environment))
                        .bind(key, Bindable.listOf(type))
                        .orElseGet(List::of);
                for (int index = 0; index < items.size(); index++) {
                    Origin origin = Objects.requireNonNullElse(
                                    Config.firstAtOrBelow(key.append("[" + index + "]"), source), written)
                            .getOrigin();
                    lost.apply(items.get(index))
                            .forEach(what -> warnings.add(replaced + what + " from " + origin + ". " + advice));
                }
            } catch (BindException unreadable) {
                warnings.add(
                        replaced + "the list from " + written.getOrigin() + ", which has a mistake in it. " + advice);
            }
        }
    }

    private static ConfigurationPropertyName child(ConfigurationPropertyName map, String name) {
        return map.append(ConfigurationPropertyName.adapt(name.contains(".") ? "[" + name + "]" : name, '.'));
    }
}
