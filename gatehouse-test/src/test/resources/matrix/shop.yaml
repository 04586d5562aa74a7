spring.main.banner-mode: off
logging.level.root: "off"
spring.jackson.property-naming-strategy: SNAKE_CASE
management.endpoints.web.exposure.exclude: "*"
management.endpoints.web.discovery.enabled: false
gatehouse:
  issuers:
    shop:
      issuer-uri: https://login.example.com
      audiences: shop
      authorities:
        - { claim: roles, prefix: ROLE_ }
    realms:
      issuer-uri: https://realms.example.com/{tenant}
      tenants: [north, south]
      audiences: shop
      authorities:
        - { claim: roles, prefix: ROLE_ }
  routes:
    - { match: [POST /orders, PUT /orders/*, DELETE /orders/*], scopes: buy }
    - { match: /admin/**, roles: support }
    - { match: [GET /products/**, /sessions], access: public }
