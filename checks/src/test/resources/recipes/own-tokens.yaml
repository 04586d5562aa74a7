gatehouse:
  issuers:
    app:
      allow-missing-issuer: true
      secret: ${JWT_SECRET}
      secret-encoding: base64
      ignore-audience: true
      authorities:
        - { claim: auth, delimiter: " " }
  routes:
    - { match: POST /authenticate, access: public }
    - { match: /admin/**, roles: ADMIN }
