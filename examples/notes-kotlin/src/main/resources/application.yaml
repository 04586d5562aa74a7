gatehouse:
  issuers:
    login:
      issuer-uri: ${LOGIN_ISSUER:https://login.example}
      audiences: notes-api
      authorities:
        - { claim: roles, prefix: ROLE_ }
  routes:
    - { match: GET /notes, access: public }
