gatehouse:
  issuers:
    staff:
      issuer-uri: https://login.example.com
      audiences: orders-api
  routes:
    - { match: POST /payments, acr: mfa, max-age: 5m }
