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

/** Narrows the OpenAPI UI's sign-in at the staff issuer to one flow. The routes say which operation needs what. */
@Configuration(proxyBeanMethods = false)
class OpenApi {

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
                .components(new Components().addSecuritySchemes("staff", signIn));
    }
}
