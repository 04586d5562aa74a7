package dev.gatehouse.examples.posts;

import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.security.OAuthFlow;
import io.swagger.v3.oas.models.security.OAuthFlows;
import io.swagger.v3.oas.models.security.Scopes;
import io.swagger.v3.oas.models.security.SecurityScheme;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Gives the OpenAPI UI its Authorize button, which signs in at the staff issuer. */
@Configuration(proxyBeanMethods = false)
class OpenApi {
    static final String SIGN_IN = "staff";

    @Bean
    OpenAPI postsOpenApi(
            @Value("${sign-in.authorization-url}") String authorizationUrl,
            @Value("${sign-in.token-url}") String tokenUrl) {
        OAuthFlow flow = new OAuthFlow()
                .authorizationUrl(authorizationUrl)
                .tokenUrl(tokenUrl)
                .scopes(new Scopes()
                        .addString("write:posts", "Create and change posts")
                        .addString("delete:posts", "Delete posts"));
        SecurityScheme signIn =
                new SecurityScheme().type(SecurityScheme.Type.OAUTH2).flows(new OAuthFlows().authorizationCode(flow));
        return new OpenAPI()
                .info(new Info().title("Posts API").version("1"))
                .components(new Components().addSecuritySchemes(SIGN_IN, signIn));
    }
}
