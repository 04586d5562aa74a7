gatehouse:
  issuers:
    login:
      issuer-uri: ${LOGIN_ISSUER:https://login.example}
      audiences: messages-api
      authorities:
        - { claim: roles, prefix: ROLE_ }
  routes:
    - { match: GET /api/public, access: public }
    - { match: /api/private-scoped, scopes: "read:messages" }
