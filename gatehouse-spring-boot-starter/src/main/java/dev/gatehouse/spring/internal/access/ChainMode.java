package dev.gatehouse.spring.internal.access;

import dev.gatehouse.spring.internal.config.ConfigurationMistake;
import java.util.List;
import org.apache.commons.logging.LogFactory;

/** The part that Gatehouse plays in one filter chain. Until the chain has been looked at, the strictest one. */
public final class ChainMode {
    private final boolean besideLogin;
    private volatile boolean ownRules;

    public ChainMode(boolean besideLogin) {
        this.besideLogin = besideLogin;
    }

    /** Implemented by the filter that marks a chain as one with Gatehouse in it. */
    public interface Holder {
        ChainMode role();
    }

    boolean hasOwnRules() {
        return ownRules;
    }

    boolean redirectsToLogin() {
        return besideLogin && ownRules;
    }

    /** Looks at the app's finished chains, each as its list of filters. */
    public static void inspect(
            List<List<?>> chains, Class<?> rulesFilter, List<Class<?>> loginFilters, boolean hasRoutes) {
        boolean applied = false;
        for (List<?> filters : chains) {
            for (Object filter : filters) {
                if (filter instanceof Holder holder) {
                    applied = true;
                    holder.role().ownRules = filters.stream().anyMatch(rulesFilter::isInstance);
                    if (!holder.role().besideLogin
                            && loginFilters.stream()
                                    .anyMatch(type -> filters.stream().anyMatch(type::isInstance))) {
                        throw new ConfigurationMistake(
                                "A filter chain signs users in, and gatehouse.applyTo(http) turns off its sessions and CSRF protection.",
                                "Call gatehouse.applyBesideLogin(http) there, or give the login a chain of its own.");
                    }
                }
            }
        }
        if (!applied && hasRoutes) {
            throw new ConfigurationMistake(
                    "gatehouse.routes would not be enforced: the app has its own filter chain, and Gatehouse is not in it.",
                    "Inject ServletGatehouse or ReactiveGatehouse into the chain's bean method, and call gatehouse.applyTo(http).");
        }
        if (!applied) {
            LogFactory.getLog("dev.gatehouse")
                    .warn(
                            "The app has its own filter chain, and Gatehouse is not in it. To add it, call gatehouse.applyTo(http).");
        }
    }
}
