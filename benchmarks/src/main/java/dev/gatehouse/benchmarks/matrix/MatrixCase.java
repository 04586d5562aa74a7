package dev.gatehouse.benchmarks.matrix;

import static org.springframework.boot.test.context.SpringBootTest.WebEnvironment.RANDOM_PORT;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.AccessMatrix;
import java.lang.reflect.Method;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.test.context.TestPropertySource;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.reactive.result.method.RequestMappingInfo;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerMapping;
import reactor.core.publisher.Mono;

/**
 * The measured test. Each resource has four endpoints, all closed to anonymous, so that all get every flaw: two need a
 * token, one a scope by a route, and one a scope by method security. Half of them have a path variable.
 */
@TestPropertySource(
        properties = {
            "gatehouse.issuers.staff.issuer-uri=https://login.example.com",
            "gatehouse.issuers.staff.audiences=api",
            "gatehouse.routes[0].match=POST /**",
            "gatehouse.routes[0].scopes=write",
            "spring.main.banner-mode=off",
            "logging.level.root=error",
            "logging.level.org.springframework.test=error"
        })
abstract class MatrixCase {
    static final String ENDPOINTS = "benchmark.endpoints";
    static final String TABLE = "benchmark.md";
    static final int CALLERS = 10;

    private static final String REACTIVE = "spring.main.web-application-type=reactive";
    private static final String NETTY = "spring.autoconfigure.exclude="
            + "org.springframework.boot.tomcat.autoconfigure.reactive.TomcatReactiveWebServerAutoConfiguration";
    private static final AtomicLong START = new AtomicLong();
    private static final AtomicLong CPU_AT_START = new AtomicLong();

    @SpringBootTest(classes = App.class)
    static class ServletMock extends MatrixCase {}

    @SpringBootTest(classes = App.class, properties = REACTIVE)
    static class ReactiveMock extends MatrixCase {}

    @SpringBootTest(classes = App.class, webEnvironment = RANDOM_PORT, properties = "server.address=127.0.0.1")
    static class ServletPort extends MatrixCase {}

    @SpringBootTest(
            classes = App.class,
            webEnvironment = RANDOM_PORT,
            properties = {REACTIVE, NETTY, "server.address=127.0.0.1"})
    static class ReactivePort extends MatrixCase {}

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    @Import(Handlers.class)
    static class App {}

    @ResponseBody
    static class Handlers {
        public String open() {
            return "ok";
        }

        @PreAuthorize("hasAuthority('SCOPE_write')")
        public String guarded() {
            return "ok";
        }

        @PreAuthorize("hasAuthority('SCOPE_write')")
        public Mono<String> guardedReactively() {
            return Mono.just("ok");
        }
    }

    @TestFactory
    Stream<DynamicNode> access(@Autowired AccessMatrix matrix, @Autowired ApplicationContext context)
            throws NoSuchMethodException {
        for (int index = 0; index < Integer.parseInt(System.getProperty(ENDPOINTS, "0")); index++) {
            register(context, index);
        }
        START.set(System.nanoTime());
        CPU_AT_START.set(cpuNanos());
        for (int caller = 0; caller < CALLERS; caller++) {
            matrix = matrix.caller("c" + caller, Caller.user("u" + caller).scopes(writes(caller) ? "write" : "read"));
        }
        return matrix.verify(TABLE);
    }

    static double secondsSinceStart() {
        return (System.nanoTime() - START.get()) / 1e9;
    }

    /** Counts every thread: the app's, the compiler's and the garbage collector's. */
    static double cpuSecondsSinceStart() {
        return (cpuNanos() - CPU_AT_START.get()) / 1e9;
    }

    private static long cpuNanos() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
    }

    static String expectedTable(int endpoints) {
        StringBuilder table = new StringBuilder("<!-- access table, format 2 -->\n\n| Endpoint | anonymous |");
        IntStream.range(0, CALLERS).forEach(caller -> table.append(" c" + caller + " |"));
        table.append("\n").append("|---".repeat(CALLERS + 2)).append("|\n");
        for (int index = 0; index < endpoints; index++) {
            boolean reads = method(index) == RequestMethod.GET;
            // No handler checks an owner, so reading one object shows anybody's.
            String allowed = reads && path(index).endsWith("}") ? "any" : "allow";
            table.append(IntStream.range(0, CALLERS)
                    .mapToObj(caller -> reads || writes(caller) ? allowed : "403")
                    .collect(
                            Collectors.joining(" | ", "| " + method(index) + " " + path(index) + " | 401 | ", " |\n")));
        }
        return table.toString();
    }

    private static void register(ApplicationContext context, int index) throws NoSuchMethodException {
        Object mapping = context.getBean("requestMappingHandlerMapping");
        Handlers handlers = context.getBean(Handlers.class);
        String guarded = mapping instanceof RequestMappingHandlerMapping ? "guardedReactively" : "guarded";
        Method handler = Handlers.class.getMethod(method(index) == RequestMethod.DELETE ? guarded : "open");
        if (mapping instanceof RequestMappingHandlerMapping reactive) {
            reactive.registerMapping(
                    RequestMappingInfo.paths(path(index)).methods(method(index)).build(), handlers, handler);
        } else if (mapping
                instanceof org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping servlet) {
            servlet.registerMapping(
                    org.springframework.web.servlet.mvc.method.RequestMappingInfo.paths(path(index))
                            .methods(method(index))
                            .options(servlet.getBuilderConfiguration())
                            .build(),
                    handlers,
                    handler);
        }
    }

    private static boolean writes(int caller) {
        return caller % 2 == 0;
    }

    private static RequestMethod method(int index) {
        return switch (index % 4) {
            case 1 -> RequestMethod.POST;
            case 3 -> RequestMethod.DELETE;
            default -> RequestMethod.GET;
        };
    }

    private static String path(int index) {
        return "/things" + index / 4 + (index % 4 < 2 ? "" : "/{id}");
    }
}
