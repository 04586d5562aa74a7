package dev.gatehouse.spring.internal.reactive;

import dev.gatehouse.spring.internal.routes.Destination;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.web.reactive.HandlerAdapter;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.function.server.HandlerFunction;
import org.springframework.web.reactive.handler.AbstractHandlerMapping;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/**
 * Stands between WebFlux's choice of a handler and its call, since WebFlux has no interceptors. It applies the
 * handler's routes, leaves the call to the adapter that would have made it, and watches for denials.
 */
final class GuardingHandlerAdapter implements HandlerAdapter, PriorityOrdered {
    private final RouteGuardWebFilter guard;
    private final ApplicationContext ownContext;

    /** One entry for the app, and one for a management server, whose dispatcher also finds this bean. */
    private final Map<ApplicationContext, Dispatcher> dispatchers = new ConcurrentHashMap<>();

    private record Dispatcher(List<HandlerAdapter> adapters, boolean ignoresCase) {}

    GuardingHandlerAdapter(RouteGuardWebFilter guard, ApplicationContext ownContext) {
        this.guard = guard;
        this.ownContext = ownContext;
    }

    @Override
    public boolean supports(Object handler) {
        return true;
    }

    @Override
    public Mono<HandlerResult> handle(ServerWebExchange exchange, Object handler) {
        Dispatcher dispatcher = dispatcherOf(Objects.requireNonNullElse(exchange.getApplicationContext(), ownContext));
        ReactiveRequestView request = new ReactiveRequestView(exchange);
        // A router function need not set the attribute, which may then be left from an earlier dispatch.
        Object pattern = handler instanceof HandlerFunction<?>
                ? null
                : exchange.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE);
        Destination destination =
                new Destination("", request.path(), Objects.toString(pattern, "/**"), dispatcher.ignoresCase());
        return guard.guard(request, destination, () -> call(dispatcher, exchange, handler));
    }

    private static Mono<HandlerResult> call(Dispatcher dispatcher, ServerWebExchange exchange, Object handler) {
        for (HandlerAdapter adapter : dispatcher.adapters()) {
            if (adapter.supports(handler)) {
                return HandledDenials.watch(adapter.handle(exchange, handler), exchange);
            }
        }
        return Mono.error(new IllegalStateException("No HandlerAdapter: " + handler));
    }

    private Dispatcher dispatcherOf(ApplicationContext context) {
        Dispatcher known = dispatchers.get(context);
        if (known == null) {
            known = new Dispatcher(
                    beansIn(context, HandlerAdapter.class)
                            .filter(adapter -> !(adapter instanceof GuardingHandlerAdapter))
                            .sorted(AnnotationAwareOrderComparator.INSTANCE)
                            .toList(),
                    beansIn(context, AbstractHandlerMapping.class)
                            .anyMatch(mapping -> !mapping.getPathPatternParser().isCaseSensitive()));
            dispatchers.put(context, known);
        }
        return known;
    }

    private static <T> Stream<T> beansIn(ApplicationContext context, Class<T> type) {
        return BeanFactoryUtils.beansOfTypeIncludingAncestors(context, type, true, false).values().stream();
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }
}
