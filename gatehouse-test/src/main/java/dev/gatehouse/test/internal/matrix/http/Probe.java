package dev.gatehouse.test.internal.matrix.http;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;

/**
 * The bean through which the app's probe filter finds the matrix's current request. Any other request is left alone,
 * whatever header it carries: the id is random and lives for one request.
 */
public final class Probe {
    static final String HEADER = "Gatehouse-Matrix";

    private volatile Map<String, Object> chains = Map.of();
    private volatile @Nullable Exchange current;
    private volatile @Nullable ApplicationContext managementContext;

    /** Returns the child context that serves a separate management port. */
    public Optional<ApplicationContext> managementContext() {
        return Optional.ofNullable(managementContext);
    }

    void managementContext(ApplicationContext context) {
        managementContext = context;
    }

    /** Notes the app's filter chains in their order, if there are several to tell apart. */
    void learnChains(ApplicationContext context, Class<?> type) {
        Map<String, ?> byName = context.getBeansOfType(type);
        Map<String, Object> ordered = new LinkedHashMap<>();
        context.getBeanProvider(type)
                .orderedStream()
                .forEach(chain -> byName.forEach((name, bean) -> {
                    if (bean.equals(chain)) {
                        ordered.put(name, chain);
                    }
                }));
        chains = ordered.size() > 1 ? ordered : Map.of();
    }

    Map<String, Object> chains() {
        return chains;
    }

    void expect(@Nullable Exchange exchange) {
        current = exchange;
    }

    @Nullable
    Exchange find(@Nullable String id) {
        Exchange exchange = current;
        return exchange != null && exchange.id.equals(id) ? exchange : null;
    }
}
