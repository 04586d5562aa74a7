package dev.gatehouse.spring;

import static dev.gatehouse.spring.Runners.ONE_ISSUER;
import static dev.gatehouse.spring.Runners.plain;
import static dev.gatehouse.spring.Runners.yaml;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.spring.internal.testsupport.IssuerOverride;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.security.OAuthFlow;
import io.swagger.v3.oas.models.security.OAuthFlows;
import io.swagger.v3.oas.models.security.Scopes;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

class OpenApiSchemesTest {
    private static final String TWO_ISSUERS = """
            gatehouse:
              openapi.enabled: true
              issuers:
                staff: { issuer-uri: "https://login.example.com/", audiences: api }
                partner: { issuer-uri: "https://partner.example.com", secret: unused, audiences: api }
              routes:
                - { match: /listed, scopes: [read, write], acr: mfa, max-age: 5m }
                - { match: /partners, issuers: partner }
            """;

    private final Operation listed = new Operation().addSecurityItem(needs("stale"));
    private final Operation unlisted = new Operation().addSecurityItem(needs("apiKey"));
    private final Operation partners = new Operation();
    private final OpenAPI document = new OpenAPI()
            .openapi("3.1.0")
            .path("/listed", new PathItem().get(listed))
            .path("/unlisted", new PathItem().get(unlisted))
            .path("/partners", new PathItem().get(partners));

    private static SecurityRequirement needs(String scheme, String... scopes) {
        return new SecurityRequirement().addList(scheme, List.of(scopes));
    }

    private void customise(String configuration) {
        try (TestIssuer keys = TestIssuer.builder().algorithm("ES256").start()) {
            plain().withInitializer(yaml(configuration))
                    .withBean(
                            IssuerOverride.class,
                            () -> issuer -> new IssuerOverride.Sources(
                                    keys.jwkSetUri(), Runners.SECRET, keys.introspectionUri(), null))
                    .run(context ->
                            context.getBean(GlobalOpenApiCustomizer.class).customise(document));
        }
    }

    @Test
    void aListedRouteReplacesWhatAnOperationDeclaredAndAnUnlistedOneDoesNot() {
        customise(TWO_ISSUERS);
        assertThat(listed.getSecurity())
                .containsExactly(
                        needs("staff", "read"),
                        needs("staff", "write"),
                        needs("partner", "read"),
                        needs("partner", "write"));
        assertThat(listed.getResponses().get("401").getDescription()).contains("acr must be mfa", "300 seconds");
        assertThat(partners.getSecurity()).containsExactly(needs("partner"));
        assertThat(partners.getResponses().get("403").getDescription()).isEqualTo("The token must come from partner.");
        assertThat(unlisted.getSecurity()).containsExactly(needs("apiKey"));
    }

    @Test
    void theAppsSchemeOfAnIssuersNameIsKeptAndOffersTheRoutesScopes() {
        OAuthFlow flow = new OAuthFlow().scopes(new Scopes().addString("read", "Read orders"));
        document.openapi("3.0.1")
                .schemaRequirement(
                        "staff",
                        new SecurityScheme()
                                .type(SecurityScheme.Type.OAUTH2)
                                .flows(new OAuthFlows().authorizationCode(flow)));
        customise(TWO_ISSUERS);
        assertThat(flow.getScopes()).containsEntry("read", "Read orders").containsOnlyKeys("read", "write");
        assertThat(listed.getSecurity())
                .containsExactly(needs("staff", "read"), needs("staff", "write"), needs("partner"));
    }

    @Test
    void theAppsSchemeOfAnotherNameServesEveryIssuer() {
        document.schemaRequirement(
                        "jwt",
                        new SecurityScheme().type(SecurityScheme.Type.HTTP).scheme("bearer"))
                .schemaRequirement("apiKey", new SecurityScheme().type(SecurityScheme.Type.APIKEY));
        customise(TWO_ISSUERS);
        assertThat(document.getComponents().getSecuritySchemes()).containsOnlyKeys("jwt", "apiKey");
        assertThat(listed.getSecurity()).containsExactly(needs("jwt", "read"), needs("jwt", "write"));
    }

    @Test
    void aSchemeNamesOnlyMetadataThatABrowserMayRead() {
        customise("""
                gatehouse:
                  openapi.enabled: true
                  issuers:
                    inside:
                      issuer-uri: https://login.example.com/realms/a
                      discovery-uri: https://keycloak:8443/realms/a/.well-known/openid-configuration
                      audiences: api
                    policy: { issuer-uri: "https://b.example.com/", discovery-uri: "https://b.example.com/policy", audiences: api }
                    query: { issuer-uri: "https://c.example.com/", discovery-uri: "https://c.example.com/d?key=1", audiences: api }
                    tenants: { issuer-uri: "https://{tenant}.example.org", tenants: acme, audiences: api }
                    secret: { issuer-uri: "https://d.example.com", secret: unused, audiences: api }
                """);
        assertThat(document.getComponents().getSecuritySchemes().values())
                .extracting(scheme ->
                        scheme.getOpenIdConnectUrl() != null ? scheme.getOpenIdConnectUrl() : scheme.getScheme())
                .containsExactly(
                        "https://login.example.com/realms/a/.well-known/openid-configuration",
                        "https://b.example.com/policy",
                        "bearer",
                        "bearer",
                        "bearer");
    }

    @Test
    void theDocumentIsLeftAloneByDefault() {
        customise(TWO_ISSUERS.replace("openapi.enabled: true", ""));
        assertThat(document.getComponents()).isNull();
        assertThat(partners.getSecurity()).isNull();
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void withoutSpringdocTheAppStartsWithAWarning(CapturedOutput output) {
        plain().withPropertyValues(ONE_ISSUER)
                .withPropertyValues("gatehouse.openapi.enabled=true")
                .withClassLoader(new FilteredClassLoader("org.springdoc"))
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(output).contains("springdoc is not on the class path");
    }
}
