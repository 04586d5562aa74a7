package dev.gatehouse.test.internal.matrix.endpoints;

import dev.gatehouse.test.internal.support.Libraries;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.core.io.Resource;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.reactive.function.server.HandlerFunction;
import org.springframework.web.reactive.function.server.RequestPredicate;
import org.springframework.web.reactive.function.server.RequestPredicates;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.support.RouterFunctionMapping;
import org.springframework.web.reactive.handler.AbstractUrlHandlerMapping;
import org.springframework.web.reactive.result.method.RequestMappingInfo;
import org.springframework.web.reactive.result.method.RequestMappingInfoHandlerMapping;
import reactor.core.publisher.Mono;

/** Lists what WebFlux serves. */
public final class ReactiveEndpoints {

    private ReactiveEndpoints() {}

    public static void collect(ApplicationContext context, Inventory.Builder inventory) {
        context.getBeansOfType(HandlerMapping.class).values().stream()
                .sorted(AnnotationAwareOrderComparator.INSTANCE)
                .forEach(mapping -> collect(mapping, inventory));
    }

    private static void collect(HandlerMapping mapping, Inventory.Builder inventory) {
        if (mapping instanceof RequestMappingInfoHandlerMapping annotated) {
            annotated
                    .getHandlerMethods()
                    .forEach((info, method) -> inventory.controller(
                            info.getMethodsCondition().getMethods(),
                            info.getPatternsCondition().getPatterns(),
                            Conditions.of(
                                    info.getParamsCondition().getExpressions(),
                                    info.getHeadersCondition().getExpressions(),
                                    info.getConsumesCondition().getExpressions(),
                                    info.getProducesCondition().getExpressions(),
                                    Libraries.BOOT_4 ? Boot4Versioning.versionOf(info) : null),
                            method));
        } else if (mapping instanceof RouterFunctionMapping routed) {
            Optional.ofNullable(routed.getRouterFunction()).ifPresent(router -> router.accept(new Routers(inventory)));
        } else if (mapping instanceof AbstractUrlHandlerMapping byPath) {
            byPath.getHandlerMap().forEach(inventory::byPath);
        } else {
            inventory.unknownMapping(mapping);
        }
    }

    private static final class Routers extends RouterWalk implements RouterFunctions.Visitor {
        Routers(Inventory.Builder inventory) {
            super(inventory);
        }

        @Override
        public void startNested(RequestPredicate predicate) {
            enter(Predicates.read(predicate));
        }

        @Override
        public void endNested(RequestPredicate predicate) {
            leave();
        }

        @Override
        public void route(RequestPredicate predicate, HandlerFunction<?> function) {
            add(Predicates.read(predicate), function);
        }

        @Override
        public void resources(Function<ServerRequest, Mono<Resource>> lookup) {
            addResources(lookup);
        }

        @Override
        public void unknown(RouterFunction<?> router) {
            addUnreadable(router);
        }
    }

    private static final class Predicates extends RoutePredicates implements RequestPredicates.Visitor {
        static List<Alternative> read(RequestPredicate predicate) {
            Predicates predicates = new Predicates();
            predicate.accept(predicates);
            return predicates.routes();
        }

        @Override
        public void queryParam(String name, String value) {
            param(name, value);
        }

        @Override
        @SuppressWarnings("removal") // The visitor still requires it.
        public void pathExtension(String extension) {
            unreadable();
        }

        @Override
        public void unknown(RequestPredicate predicate) {
            unreadable();
        }
    }

    private static final class Boot4Versioning {
        static @Nullable String versionOf(RequestMappingInfo info) {
            return info.getVersionCondition().getVersion();
        }
    }
}
