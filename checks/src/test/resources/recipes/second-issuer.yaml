gatehouse:
  issuers:
    staff:
      provider: keycloak
      issuer-uri: https://login.example.com/realms/staff
      audiences: orders-api
    customers:
      provider: auth0
      issuer-uri: https://shop.eu.auth0.com/
      audiences: https://orders.example.com
  routes:
    - { match: /admin/**, roles: admin, issuers: staff }
