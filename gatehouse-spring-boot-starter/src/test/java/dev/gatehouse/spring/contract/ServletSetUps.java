package dev.gatehouse.spring.contract;

import dev.gatehouse.spring.ServletGatehouse;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.boot.web.error.ErrorPage;
import org.springframework.boot.web.error.ErrorPageRegistrar;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpStatus;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.WebSecurityCustomizer;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.firewall.FirewalledRequest;
import org.springframework.security.web.firewall.HttpFirewall;
import org.springframework.util.AntPathMatcher;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.config.annotation.PathMatchConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.util.pattern.PathPatternParser;

/** The servlet app of an {@link AppSetUp}, with every way to send a request on. */
@RestController
class ServletSetUps implements WebMvcConfigurer {
    private final AppSetUp setUp;

    ServletSetUps(Environment environment) {
        setUp = AppSetUp.of(Stack.SERVLET, environment);
    }

    @Override
    @SuppressWarnings("removal")
    public void configurePathMatch(PathMatchConfigurer paths) {
        if (setUp.matching() == AppSetUp.Matching.ANY_CASE) {
            PathPatternParser parser = new PathPatternParser();
            parser.setCaseSensitive(false);
            paths.setPatternParser(parser);
        } else if (setUp.matching() != AppSetUp.Matching.STRICT) {
            AntPathMatcher matcher = new AntPathMatcher();
            matcher.setCaseSensitive(!setUp.ignoresCase());
            matcher.setTrimTokens(setUp.matching() == AppSetUp.Matching.LOOSE_ANT);
            paths.setPathMatcher(matcher);
        }
    }

    @Bean
    @ConditionalOnExpression("'${setup.chain}' == 'API_ONLY' or '${setup.chain}' == 'OWN_RULES'")
    SecurityFilterChain own(HttpSecurity http, ServletGatehouse gatehouse) {
        return setUp.chain() == AppSetUp.Chain.API_ONLY
                ? gatehouse
                        .applyTo(http.securityMatcher(
                                request -> request.getRequestURI().contains("/api/")))
                        .build()
                : gatehouse
                        .applyTo(http)
                        .authorizeHttpRequests(rules -> rules.anyRequest().permitAll())
                        .build();
    }

    @Bean
    WebSecurityCustomizer web() {
        return web -> {
            if (setUp.chain() == AppSetUp.Chain.IGNORING_ADMIN) {
                web.ignoring()
                        .requestMatchers(request -> request.getRequestURI().contains("/admin"));
            }
            if (setUp.laxFirewall()) {
                web.httpFirewall(new HttpFirewall() {
                    @Override
                    public FirewalledRequest getFirewalledRequest(HttpServletRequest request) {
                        return new FirewalledRequest(request) {
                            @Override
                            public void reset() {}
                        };
                    }

                    @Override
                    public HttpServletResponse getFirewalledResponse(HttpServletResponse response) {
                        return response;
                    }
                });
            }
        };
    }

    @Bean
    static TomcatConnectorCustomizer encodedSlashes() {
        return connector -> connector.setEncodedSolidusHandling("decode");
    }

    @Bean
    @ConditionalOnProperty(name = "setup.prefix", havingValue = "SECOND_MAPPING")
    static ServletRegistrationBean<DispatcherServlet> second(WebApplicationContext context) {
        ServletRegistrationBean<DispatcherServlet> second =
                new ServletRegistrationBean<>(new DispatcherServlet(context), "/v1/*");
        second.setName("second");
        return second;
    }

    @Bean
    static ServletRegistrationBean<HttpServlet> raw(GuardedHandlers handlers) {
        return new ServletRegistrationBean<>(
                new HttpServlet() {
                    @Override
                    protected void service(HttpServletRequest request, HttpServletResponse response) {
                        handlers.run("raw");
                    }
                },
                "/raw/*",
                "/v1/raw/*");
    }

    @Bean
    static RouterFunction<ServerResponse> function(GuardedHandlers handlers) {
        return RouterFunctions.route()
                .DELETE("/open/function", request -> ServerResponse.ok().body(handlers.run("owner")))
                .GET("/function", request -> ServerResponse.ok().body(handlers.run("function")))
                .build();
    }

    @Bean
    static ErrorPageRegistrar errorPage() {
        return pages -> pages.addErrorPages(new ErrorPage(HttpStatus.GONE, "/admin"));
    }

    /** Like most filters that an app declares, it runs after Spring Security. */
    @Bean
    static Filter rewriting() {
        return (request, response, chain) -> chain.doFilter(
                new HttpServletRequestWrapper((HttpServletRequest) request) {
                    @Override
                    public String getMethod() {
                        return Objects.requireNonNullElse(getHeader("X-Method"), super.getMethod());
                    }

                    @Override
                    public String getRequestURI() {
                        return super.getRequestURI().endsWith("/rewrite")
                                ? getContextPath() + getHeader("X-To")
                                : super.getRequestURI();
                    }
                },
                response);
    }

    @GetMapping("/later/plain")
    Callable<String> later() {
        return () -> "later";
    }

    @GetMapping({"/open/{how}", "/api/open/{how}"})
    void sendOn(@PathVariable("how") String how, HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        String to = request.getHeader("X-To");
        switch (how) {
            case "forward" -> request.getRequestDispatcher(to).forward(request, response);
            case "include" -> {
                response.getOutputStream().print("page");
                request.getRequestDispatcher(to).include(request, response);
            }
            case "async" -> request.startAsync().dispatch(to);
            default -> response.sendError(HttpServletResponse.SC_GONE);
        }
    }
}
