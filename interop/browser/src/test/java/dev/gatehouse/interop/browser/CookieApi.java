package dev.gatehouse.interop.browser;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.security.core.Authentication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.UrlBasedCorsConfigurationSource;
import org.springframework.web.reactive.handler.SimpleUrlHandlerMapping;
import org.springframework.web.reactive.socket.WebSocketHandler;
import org.springframework.web.socket.config.annotation.EnableWebSocket;
import org.springframework.web.socket.config.annotation.WebSocketConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketHandlerRegistry;
import org.springframework.web.socket.handler.TextWebSocketHandler;

/** An API that takes its token from a cookie, on either stack. Nothing but Gatehouse keeps other origins out. */
@EnableAutoConfiguration
@RestController
class CookieApi {
    final List<String> transfers = new CopyOnWriteArrayList<>();

    @GetMapping(path = "/sign-in", produces = MediaType.TEXT_HTML_VALUE)
    ResponseEntity<String> signIn(@RequestParam("token") String token) {
        return ResponseEntity.ok()
                .header("Set-Cookie", "access_token=" + token + "; Path=/; HttpOnly")
                .body("<p>Signed in</p>");
    }

    @PostMapping({"/transfer", "/shared/transfer", "/readable/transfer"})
    String transfer(Authentication caller) {
        transfers.add(caller.getName());
        return "done";
    }

    /** The partner may send credentials under {@code /shared}, and may only call without them under {@code /readable}. */
    private static Map<String, CorsConfiguration> corsRules(Environment environment) {
        CorsConfiguration readable = new CorsConfiguration();
        readable.addAllowedOrigin(environment.getRequiredProperty("partner"));
        readable.addAllowedMethod("*");
        CorsConfiguration shared = new CorsConfiguration(readable);
        shared.setAllowCredentials(true);
        return Map.of("/shared/**", shared, "/readable/**", readable);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @EnableWebSocket
    static class OnServlet implements WebSocketConfigurer {
        @Override
        public void registerWebSocketHandlers(WebSocketHandlerRegistry handlers) {
            handlers.addHandler(new TextWebSocketHandler(), "/socket", "/shared/socket")
                    .setAllowedOriginPatterns("*");
        }

        @Bean
        UrlBasedCorsConfigurationSource corsConfigurationSource(Environment environment) {
            UrlBasedCorsConfigurationSource source = new UrlBasedCorsConfigurationSource();
            source.setCorsConfigurations(corsRules(environment));
            return source;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class OnWebFlux {
        @Bean
        SimpleUrlHandlerMapping sockets() {
            WebSocketHandler handler = session -> session.receive().then();
            return new SimpleUrlHandlerMapping(Map.of("/socket", handler, "/shared/socket", handler), -1);
        }

        @Bean
        org.springframework.web.cors.reactive.CorsConfigurationSource corsConfigurationSource(Environment environment) {
            var source = new org.springframework.web.cors.reactive.UrlBasedCorsConfigurationSource();
            source.setCorsConfigurations(corsRules(environment));
            return source;
        }
    }
}
