package dev.gatehouse.test.scanned;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

@Configuration(proxyBeanMethods = false)
@Profile("local")
class OtherProfilesChain {
    @Bean
    SecurityFilterChain open(HttpSecurity http) {
        return http.build();
    }
}
