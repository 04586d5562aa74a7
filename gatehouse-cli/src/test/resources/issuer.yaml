provider: keycloak
audience: posts-api
lifetime: 15m
key-file: keys.json
clients:
  spa:
    redirect-uris: [http://localhost:5173/callback]
  batch:
    secret: ${BATCH_SECRET:batch-secret}
    grants: [client_credentials]
    scopes: [read:posts]
    roles: [exporter]
callers:
  alice:
    roles: [author, admin]
    claims: { name: Alice, email: alice@example.com }
  zoë:
    password: wonderland
    scopes: [read:posts]
issuers:
  partner:
    issuer-uri: partner.example
    secret: a-shared-secret-of-32-bytes-or-more
    roles-claim: groups
