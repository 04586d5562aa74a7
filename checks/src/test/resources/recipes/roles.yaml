gatehouse:
  issuers:
    staff:
      issuer-uri: https://login.example.com
      audiences: orders-api
      authorities:
        - { claim: app.groups, prefix: ROLE_, case: upper, delimiter: none }
  routes:
    - { match: /admin/**, roles: ADMIN }
