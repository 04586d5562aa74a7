login:
  issuer-uri: http://127.0.0.1:9000 # the development issuer: gatehouse serve
  password: demo-password # of the sample users alice and admin

server:
  address: 127.0.0.1
  port: 8082

spring:
  application:
    name: web-login
  security:
    oauth2:
      client:
        provider:
          sso:
            issuer-uri: ${login.issuer-uri}
        registration:
          sso:
            client-name: Single sign-on
            client-id: web-login
            client-secret: development-secret
            scope: [openid, profile, email]

gatehouse:
  issuers:
    sso:
      issuer-uri: ${login.issuer-uri}
      audiences: web-login-api
  routes:
    - { match: GET /api/notices, scopes: "read:notices" }
