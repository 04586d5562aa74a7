package dev.gatehouse.test.internal.matrix.http;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;

/**
 * The bean through which the app's probe filter finds the matrix's current request. Any other request is left alone,
 * whatever header it carries: the id is random and lives for one request.
 */
public final class Probe {
    static final String HEADER = "Gatehouse-Matrix";

    private volatile @Nullable Exchange current;
    private volatile @Nullable ApplicationContext managementContext;

    /** Returns the child context that serves a separate management port. */
    public Optional<ApplicationContext> managementContext() {
        return Optional.ofNullable(managementContext);
    }

    void managementContext(ApplicationContext context) {
        managementContext = context;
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
