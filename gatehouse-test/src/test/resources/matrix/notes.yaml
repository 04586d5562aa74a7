admin-scope: admin
spring.main.banner-mode: off
logging.level.root: warn
spring.mvc.apiversion: { use.header: Api-Version, default: "1" }
spring.webflux.apiversion: { use.header: Api-Version, default: "1" }
---
spring.config.activate.on-profile: careless
admin-scope: read
---
spring.config.activate.on-profile: "!stock"
gatehouse:
  issuers:
    staff:
      issuer-uri: https://login.example.com
      audiences: notes
    wallet:
      issuer-uri: https://wallet.example.com
      audiences: notes
      dpop: required
    partner:
      issuer-uri: partner.example
      secret: ${PARTNER_SECRET}
      ignore-audience: true
    legacy:
      issuer-uri: https://legacy.example.com
      audiences: notes
      introspection: { client-id: notes, client-secret: unused }
  routes:
    - { match: [GET /notes/**, /odd/**, /actuator/health/**], access: public }
    - { match: /admin/**, scopes: "${admin-scope}" }
---
spring.config.activate.on-profile: stock
spring.autoconfigure.exclude: dev.gatehouse.spring.GatehouseAutoConfiguration
spring.security.oauth2.resourceserver.jwt:
  issuer-uri: https://login.example.com
  audiences: notes
