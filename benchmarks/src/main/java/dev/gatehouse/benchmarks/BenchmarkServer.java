package dev.gatehouse.benchmarks;

import dev.gatehouse.spring.AuthoritiesProvider;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpMethod;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.ReactiveJwtAuthenticationConverterAdapter;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.context.NoOpServerSecurityContextRepository;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** One small API under load. It prints its port, and then the JIT compiler's milliseconds for each byte of input. */
public final class BenchmarkServer {
    private static final String SCOPE = "read:posts";

    private BenchmarkServer() {}

    /** The set-up is "unsecured" or "stock", or the starter with "one" issuer, a "provider" too, or "many" issuers. */
    static Process start(String stack, String keys, String setup) throws IOException {
        List<String> leftOut = new ArrayList<>(List.of(Jvm.ACCP, "gatehouse-test", "gatehouse-issuer", "redis"));
        if (setup.equals("stock") || setup.equals("unsecured")) {
            leftOut.add("gatehouse-spring-boot-starter");
        }
        if (setup.equals("unsecured")) {
            leftOut.add("spring-boot-security");
        }
        return Jvm.start(
                Jvm.classPathWithout(leftOut.toArray(String[]::new)),
                List.of("-Xms1g", "-Xmx1g"),
                BenchmarkServer.class,
                stack,
                keys,
                setup);
    }

    public static void main(String[] arguments) throws IOException {
        boolean servlet = arguments[0].equals("servlet");
        String keys = arguments[1];
        String setup = arguments[2];
        SpringApplicationBuilder app = new SpringApplicationBuilder(Api.class)
                .web(servlet ? WebApplicationType.SERVLET : WebApplicationType.REACTIVE)
                .sources(servlet ? new Class<?>[0] : new Class<?>[] {Netty.class})
                .properties(
                        "server.port=0",
                        "server.address=127.0.0.1",
                        "spring.main.banner-mode=off",
                        "logging.level.root=warn")
                .properties("server.tomcat.max-keep-alive-requests=-1");
        if (setup.equals("stock")) {
            app.sources(servlet ? StockServlet.class : StockWebFlux.class).properties("keys=" + keys);
        } else if (!setup.equals("unsecured")) {
            app.sources(setup.equals("provider") ? new Class<?>[] {Provider.class} : new Class<?>[0])
                    .properties(Workload.properties(setup.equals("many"), keys).toArray(String[]::new))
                    .properties("gatehouse.routes[0].match=GET /posts/**", "gatehouse.routes[0].scopes=" + SCOPE)
                    // Room for the returning callers, and for few of the new tokens.
                    .properties("gatehouse.cache.max-size=" + (setup.equals("many") ? "16MB" : "8MB"));
        }
        System.out.println("port " + app.run().getEnvironment().getProperty("local.server.port"));
        while (System.in.read() >= 0) {
            System.out.println(
                    "compiled " + ManagementFactory.getCompilationMXBean().getTotalCompilationTime());
        }
        Runtime.getRuntime().halt(0);
    }

    @EnableAutoConfiguration
    @RestController
    static class Api {
        @GetMapping("/posts")
        String posts() {
            return "posts";
        }
    }

    /** With both servers on the class path, Boot would run WebFlux on Tomcat. */
    static class Netty {
        @Bean
        NettyReactiveWebServerFactory server() {
            return new NettyReactiveWebServerFactory();
        }
    }

    /** It answers at once, so what is measured is the change of thread that lets a real one block. */
    static class Provider {
        @Bean
        AuthoritiesProvider roles() {
            return jwt -> AuthorityUtils.createAuthorityList("ROLE_member");
        }
    }

    static class StockServlet {
        @Bean
        SecurityFilterChain chain(HttpSecurity http, @Value("${keys}") String keys) {
            return http.csrf(AbstractHttpConfigurer::disable)
                    .sessionManagement(session -> session.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                    .authorizeHttpRequests(rules -> rules.requestMatchers(HttpMethod.GET, "/posts/**")
                            .hasAuthority("SCOPE_" + SCOPE)
                            .anyRequest()
                            .authenticated())
                    .oauth2ResourceServer(server -> server.jwt(jwt ->
                            jwt.decoder(Stock.decoder(keys, "RS256")).jwtAuthenticationConverter(Stock.converter())))
                    .build();
        }
    }

    static class StockWebFlux {
        @Bean
        SecurityWebFilterChain chain(ServerHttpSecurity http, @Value("${keys}") String keys) {
            NimbusReactiveJwtDecoder decoder =
                    NimbusReactiveJwtDecoder.withJwkSetUri(keys).build();
            decoder.setJwtValidator(Stock.validator());
            return http.csrf(ServerHttpSecurity.CsrfSpec::disable)
                    .securityContextRepository(NoOpServerSecurityContextRepository.getInstance())
                    .requestCache(ServerHttpSecurity.RequestCacheSpec::disable)
                    .authorizeExchange(rules -> rules.pathMatchers(HttpMethod.GET, "/posts/**")
                            .hasAuthority("SCOPE_" + SCOPE)
                            .anyExchange()
                            .authenticated())
                    .oauth2ResourceServer(server -> server.jwt(jwt -> jwt.jwtDecoder(decoder)
                            .jwtAuthenticationConverter(
                                    new ReactiveJwtAuthenticationConverterAdapter(Stock.converter()))))
                    .build();
        }
    }
}
