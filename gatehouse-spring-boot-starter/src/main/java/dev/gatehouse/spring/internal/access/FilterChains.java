package dev.gatehouse.spring.internal.access;

import dev.gatehouse.spring.internal.config.ConfigurationMistake;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.util.function.SingletonSupplier;

/** Looks at the app's finished filter chains, and stops start-up where they would defeat the routes. */
public final class FilterChains implements SmartInitializingSingleton {
    private static final Log LOG = LogFactory.getLog("dev.gatehouse");

    private final SingletonSupplier<List<List<?>>> chains;
    private final FilterTypes types;
    private final boolean hasRoutes;

    /** Spring Security's filters of one stack, by their job. */
    public record FilterTypes(Class<?> rules, List<Class<?>> logins, List<Class<?>> resourceServer) {}

    /** Each chain is given as its list of filters. */
    public FilterChains(Supplier<List<List<?>>> chains, FilterTypes types, boolean hasRoutes) {
        this.chains = SingletonSupplier.of(chains);
        this.types = types;
        this.hasRoutes = hasRoutes;
    }

    @Override
    public void afterSingletonsInstantiated() {
        chains.obtain().forEach(filters -> modesIn(filters).forEach(mode -> inspect(filters, mode)));
        if (anyHasGatehouse()) {
            return;
        }
        if (hasRoutes) {
            throw new ConfigurationMistake(
                    "gatehouse.routes would not be enforced: the app has its own filter chain, and Gatehouse is not in it.",
                    "Inject ServletGatehouse or ReactiveGatehouse into the chain's bean method, and call gatehouse.applyTo(http).");
        }
        LOG.warn(
                "The app has its own filter chain, and Gatehouse is not in it. To add it, call gatehouse.applyTo(http).");
    }

    private void inspect(List<?> filters, ChainMode mode) {
        mode.setOwnRules(hasAny(filters, List.of(types.rules())));
        if (!mode.isBesideLogin() && hasAny(filters, types.logins())) {
            throw new ConfigurationMistake(
                    "A filter chain signs users in, and gatehouse.applyTo(http) turns off its sessions and CSRF protection.",
                    "Call gatehouse.applyBesideLogin(http) there, or give the login a chain of its own."
                            + " If the chain calls oauth2ResourceServer(...), remove that call: Gatehouse takes its place.");
        }
        if (hasAny(filters, types.resourceServer())) {
            LOG.warn("A filter chain has both Gatehouse and oauth2ResourceServer(...). Spring's filter reads each token"
                    + " again and replaces the caller, so gatehouse.issuers.*.authorities and name-claims have no effect"
                    + " there. Remove the call to oauth2ResourceServer(...).");
        }
    }

    public boolean anyHasGatehouse() {
        return chains.obtain().stream().flatMap(FilterChains::modesIn).findAny().isPresent();
    }

    public boolean anySignsUsersIn() {
        return chains.obtain().stream().anyMatch(filters -> hasAny(filters, types.logins()));
    }

    private static Stream<ChainMode> modesIn(List<?> filters) {
        return filters.stream()
                .filter(ChainMode.Holder.class::isInstance)
                .map(filter -> ((ChainMode.Holder) filter).mode());
    }

    private static boolean hasAny(List<?> filters, List<Class<?>> wanted) {
        return wanted.stream().anyMatch(type -> filters.stream().anyMatch(type::isInstance));
    }
}
