gatehouse:
  openapi.enabled: true
  issuers:
    staff:
      issuer-uri: ${STAFF_ISSUER:https://login.example}
      audiences: posts-api
      authorities:
        - { claim: roles, prefix: ROLE_ }
    partner:
      issuer-uri: partner.example
      secret: ${PARTNER_SECRET}
      audiences: posts-api
      authorities:
        - { claim: groups, prefix: PARTNER_, case: upper }
  routes:
    - { match: GET /posts/**, access: public }
    - { match: [POST /posts/**, PUT /posts/**], scopes: "write:posts" }
    - { match: DELETE /posts/**, scopes: "delete:posts" }
    - { match: [POST /drafts/**, PUT /drafts/**], scopes: "write:posts" }
    - { match: [GET /swagger-ui.html, GET /swagger-ui/**, GET /v3/api-docs/**, GET /v3/api-docs.yaml], access: public }

# Where the OpenAPI UI signs in. These are the development issuer's paths.
sign-in:
  authorization-url: ${gatehouse.issuers.staff.issuer-uri}/authorize
  token-url: ${gatehouse.issuers.staff.issuer-uri}/token

springdoc:
  api-docs.enabled: true
  swagger-ui:
    enabled: true
    oauth:
      client-id: posts-ui
      use-pkce-with-authorization-code-grant: true
      scopes: ["write:posts"]
      additional-query-string-params.audience: posts-api

spring:
  application.name: posts-api
  mvc.problemdetails.enabled: true
  jackson.factory.constraints.read.max-document-length: 131072
  jpa:
    open-in-view: false
    hibernate.ddl-auto: validate
