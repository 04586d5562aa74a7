package dev.gatehouse.spring.contract;

import org.springframework.boot.WebApplicationType;

/** The variants that the one contract suite runs over. */
enum Stack {
    SERVLET(WebApplicationType.SERVLET, ServletApi.class),
    WEBFLUX(WebApplicationType.REACTIVE, ReactiveApi.class);

    final WebApplicationType type;
    final Class<?> api;

    Stack(WebApplicationType type, Class<?> api) {
        this.type = type;
        this.api = api;
    }
}
