package dev.gatehouse.test.apps;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.springframework.boot.resttestclient.autoconfigure.AutoConfigureRestTestClient;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.boot.webtestclient.autoconfigure.AutoConfigureWebTestClient;
import org.springframework.test.context.ContextConfiguration;

/** The application contexts that the kit's tests share. */
public final class Contexts {
    private Contexts() {}

    @Retention(RetentionPolicy.RUNTIME)
    @Stock
    @WebMvcTest
    @AutoConfigureRestTestClient
    @ContextConfiguration(classes = {ServletApp.class, StockServletChains.class})
    public @interface StockMvcSlice {}

    @Retention(RetentionPolicy.RUNTIME)
    @Stock
    @WebFluxTest
    @ContextConfiguration(classes = {ReactiveApp.class, StockReactiveChains.class})
    public @interface StockFluxSlice {}

    @Retention(RetentionPolicy.RUNTIME)
    @Stock
    @SpringBootTest(
            classes = {ServletApp.class, StockServletChains.class},
            webEnvironment = WebEnvironment.RANDOM_PORT)
    @AutoConfigureRestTestClient
    @AutoConfigureWebTestClient
    @SuppressWarnings("removal")
    @org.springframework.boot.resttestclient.autoconfigure.AutoConfigureTestRestTemplate
    public @interface StockMvcPort {}

    @Retention(RetentionPolicy.RUNTIME)
    @Starter
    @WebMvcTest
    @ContextConfiguration(classes = ServletApp.class)
    public @interface StarterMvcSlice {}

    @Retention(RetentionPolicy.RUNTIME)
    @Starter
    @SpringBootTest(classes = ServletApp.class)
    @AutoConfigureMockMvc
    @AutoConfigureWebTestClient
    public @interface StarterMvcMock {}

    @Retention(RetentionPolicy.RUNTIME)
    @Starter
    @WebFluxTest
    @ContextConfiguration(classes = ReactiveApp.class)
    public @interface StarterFluxSlice {}

    @Retention(RetentionPolicy.RUNTIME)
    @Starter
    @SpringBootTest(
            classes = ReactiveApp.class,
            webEnvironment = WebEnvironment.RANDOM_PORT,
            properties = "spring.main.web-application-type=reactive")
    @AutoConfigureWebTestClient
    public @interface StarterFluxPort {}
}
