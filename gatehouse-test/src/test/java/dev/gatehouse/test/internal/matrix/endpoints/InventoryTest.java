package dev.gatehouse.test.internal.matrix.endpoints;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.web.servlet.function.RequestPredicates.method;
import static org.springframework.web.servlet.function.RequestPredicates.path;

import jakarta.servlet.Servlet;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.http.HttpMethod;
import org.springframework.mock.env.MockEnvironment;
import org.springframework.web.context.support.GenericWebApplicationContext;
import org.springframework.web.context.support.HttpRequestHandlerServlet;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.function.support.RouterFunctionMapping;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;
import org.springframework.web.servlet.mvc.ParameterizableViewController;
import org.springframework.web.servlet.mvc.ServletForwardingController;

class InventoryTest {

    @Test
    void keepsExpressionsOnlyWhereTheyTellRowsApart() {
        RouterFunctions.Builder routes = RouterFunctions.route()
                .GET("/a/{id:\\d+}", InventoryTest::ok)
                .GET("/a/{id:[a-z]+}", InventoryTest::ok)
                .GET("/b/{id:\\d{2}}", InventoryTest::ok);

        assertThat(inventory(new RouterFunctionMapping(routes.build())).endpoints())
                .extracting(AppEndpoint::name)
                .containsExactly("GET /a/{id:[a-z]+}", "GET /a/{id:\\d+}", "GET /b/{id}");
    }

    @Test
    void negatedMethodStandsForTheOthers() {
        RouterFunctions.Builder routes = RouterFunctions.route()
                .route(path("/a").and(method(HttpMethod.GET).negate()), InventoryTest::ok);

        assertThat(inventory(new RouterFunctionMapping(routes.build())).endpoints())
                .extracting(AppEndpoint::method)
                .containsExactly("HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");
    }

    @Test
    void reportsRoutesThatOnlyTheAppsOwnPredicatesTellApart() {
        RouterFunctions.Builder routes = RouterFunctions.route()
                .GET("/a", request -> request.param("x").isPresent(), InventoryTest::ok)
                .GET("/a", request -> request.param("y").isPresent(), InventoryTest::ok);

        assertThat(inventory(new RouterFunctionMapping(routes.build())).unlisted())
                .singleElement()
                .asString()
                .startsWith("A second mapping of GET /a [custom]");
    }

    @Test
    void listsViewControllersAndReportsOtherHandlersMappingsAndServlets() {
        HandlerMapping own = request -> null;
        Inventory inventory = inventory(
                new SimpleUrlHandlerMapping(
                        Map.of("/", new ParameterizableViewController(), "/legacy", new ServletForwardingController())),
                own,
                new ServletRegistrationBean<Servlet>(new HttpRequestHandlerServlet(), "/console/*"));

        assertThat(inventory.endpoints()).extracting(AppEndpoint::name).containsExactly("GET /");
        assertThat(inventory.unlisted())
                .satisfiesExactlyInAnyOrder(
                        handler -> assertThat(handler).endsWith("ServletForwardingController at /legacy"),
                        mapping -> assertThat(mapping)
                                .startsWith("The handler mapping " + getClass().getName()),
                        servlet -> assertThat(servlet).endsWith("HttpRequestHandlerServlet at [/console/*]"));
    }

    @Test
    void reportsADispatcherServletOfAnotherContext() {
        Servlet admin = new DispatcherServlet(new GenericWebApplicationContext());

        assertThat(inventory(new ServletRegistrationBean<>(admin, "/admin/*")).unlisted())
                .singleElement()
                .asString()
                .endsWith("DispatcherServlet at [/admin/*]");
    }

    @Test
    void reportsASecondMappingThatNamesNoMethod() throws NoSuchMethodException {
        Inventory.Builder inventory = new Inventory.Builder(new MockEnvironment());
        for (String method : List.of("toString", "hashCode")) {
            inventory.controller(List.of(), List.of("/a"), Conditions.NONE, new HandlerMethod(new Object(), method));
        }

        assertThat(inventory.build().unlisted()).hasSize(6).allMatch(line -> line.startsWith("A second mapping of"));
    }

    private static ServerResponse ok(ServerRequest request) {
        return ServerResponse.ok().body(request.path());
    }

    private static Inventory inventory(Object... beans) {
        try (GenericApplicationContext context = new GenericApplicationContext()) {
            context.refresh();
            for (Object bean : beans) {
                if (bean instanceof SimpleUrlHandlerMapping mapping) {
                    mapping.setApplicationContext(context);
                }
                context.getBeanFactory().registerSingleton(bean.getClass().getName(), bean);
            }
            Inventory.Builder inventory = new Inventory.Builder(context.getEnvironment());
            ServletEndpoints.collect(context, inventory);
            return inventory.build();
        }
    }
}
