spring:
  application:
    name: stock-quickstart
  security:
    oauth2:
      resourceserver:
        jwt:
          issuer-uri: ${ISSUER_URI:http://127.0.0.1:9000}
          audiences: quickstart-api
