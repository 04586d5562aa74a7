package dev.gatehouse.examples.login;

import dev.gatehouse.spring.ServletGatehouse;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.core.authority.mapping.GrantedAuthoritiesMapper;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.factory.PasswordEncoderFactories;
import org.springframework.security.oauth2.core.oidc.user.OidcUserAuthority;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;

@Configuration(proxyBeanMethods = false)
class SecurityConfig {

    /** Tokens for the API: no session, and the rules of {@code gatehouse.routes}. */
    @Bean
    @Order(1)
    SecurityFilterChain api(HttpSecurity http, ServletGatehouse gatehouse) {
        return gatehouse.applyTo(http.securityMatcher("/api/**")).build();
    }

    /** Sessions for the pages. */
    @Bean
    @Order(2)
    SecurityFilterChain pages(HttpSecurity http) {
        return http.authorizeHttpRequests(requests -> requests.requestMatchers("/", "/error")
                        .permitAll()
                        .requestMatchers("/admin")
                        .hasRole("ADMIN")
                        .anyRequest()
                        .authenticated())
                .formLogin(Customizer.withDefaults())
                .httpBasic(Customizer.withDefaults())
                .oauth2Login(Customizer.withDefaults())
                .build();
    }

    @Bean
    UserDetailsService users(@Value("${login.password}") String password) {
        String hash = PasswordEncoderFactories.createDelegatingPasswordEncoder().encode(password);
        return new InMemoryUserDetailsManager(
                User.withUsername("alice").password(hash).roles("USER").build(),
                User.withUsername("admin").password(hash).roles("USER", "ADMIN").build());
    }

    /** Makes an administrator of whoever the issuer gives the role {@code admin}. */
    @Bean
    GrantedAuthoritiesMapper administrators() {
        return granted -> {
            Set<GrantedAuthority> mapped = new LinkedHashSet<>(granted);
            if (granted.stream().anyMatch(SecurityConfig::hasAdminRole)) {
                mapped.add(new SimpleGrantedAuthority("ROLE_ADMIN"));
            }
            return mapped;
        };
    }

    private static boolean hasAdminRole(GrantedAuthority authority) {
        return authority instanceof OidcUserAuthority login
                && login.getAttributes().get("roles") instanceof List<?> roles
                && roles.contains("admin");
    }
}
