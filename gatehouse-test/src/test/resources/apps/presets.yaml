gatehouse:
  issuers:
    keycloak: { provider: keycloak, issuer-uri: "https://sso.example.com/realms/staff", audiences: posts-api }
    auth0:
      provider: auth0
      issuer-uri: https://larkspur.eu.auth0.com/
      audiences: https://posts.example.com
      authorities:
        - { claim: "https://example.com/app-roles", prefix: ROLE_ }
    entra:
      provider: entra
      issuer-uri: https://login.microsoftonline.com/{tenant}/v2.0
      tenants: [3f2a9c1e-5b7d-4e80-a6c4-1d9e8f7b2a35, 8c4e2b6a-1f3d-4a97-b5e0-7d2c9a6f4e18]
      audiences: 6b1f0c2e-9d4a-4c73-8e5b-2a7d3f9c1e60
    entra-b2c:
      provider: entra-b2c
      issuer-uri: https://larkspur.b2clogin.com/3f2a9c1e-5b7d-4e80-a6c4-1d9e8f7b2a35/v2.0/
      discovery-uri: https://larkspur.b2clogin.com/larkspur.onmicrosoft.com/B2C_1_signin/v2.0/.well-known/openid-configuration
      audiences: 6b1f0c2e-9d4a-4c73-8e5b-2a7d3f9c1e60
      authorities:
        - { claim: extension_roles, prefix: ROLE_ }
    google: { provider: google, audiences: 1234.apps.googleusercontent.com }
    okta: { provider: okta, issuer-uri: "https://larkspur.okta.com/oauth2/default", audiences: "api://default" }
    cognito:
      provider: cognito
      issuer-uri: https://cognito-idp.eu-west-1.amazonaws.com/eu-west-1_Ab12Cd34E
      audiences: 4h7k2m9p5r8t1v3x6z0b2d4f6g
    firebase:
      provider: firebase
      issuer-uri: https://securetoken.google.com/larkspur
      audiences: larkspur
      authorities:
        - { claim: roles, prefix: ROLE_ }
    supabase: { provider: supabase, issuer-uri: "https://abcdefgh.supabase.co/auth/v1", audiences: authenticated }
    zitadel: { provider: zitadel, issuer-uri: "https://larkspur.zitadel.cloud", audiences: "301846875104526593" }
    tenants: { issuer-uri: "https://login.example.com/tenants/{tenant}", tenants: [acme, globex], audiences: posts-api }
    pem:
      issuer-uri: pem.example
      public-key-location: file:/etc/production/key.pem
      algorithms: ES384
      require-at-jwt: true
      audiences: posts-api
      authorities:
        - { claim: "resource_access.*.roles", prefix: ROLE_, case: upper }
      required-claims:
        email_verified: "true"
        azp: [web, cli]
        "[org.plan]": [gold, silver]
    opaque-a:
      issuer-uri: https://a.example.com
      audiences: posts-api
      introspection: { client-id: posts-api, client-secret: "${ONLY_IN_PRODUCTION}", token-prefix: a_ }
    opaque-b:
      issuer-uri: https://b.example.com
      audiences: posts-api
      introspection: { client-id: posts-api, client-secret: "${ONLY_IN_PRODUCTION}", token-prefix: b_ }
    bound: { issuer-uri: "https://bound.example.com", audiences: posts-api, dpop: required }
    encrypted:
      issuer-uri: https://encrypted.example.com
      audiences: posts-api
      decryption-key-location: file:/etc/production/decryption.pem
