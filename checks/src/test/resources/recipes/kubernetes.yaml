gatehouse:
  issuers:
    cluster:
      issuer-uri: https://kubernetes.default.svc.cluster.local
      jwk-set-uri: https://kubernetes.default.svc/openid/v1/jwks
      bearer-token-location: /var/run/secrets/kubernetes.io/serviceaccount/token
      ssl-bundle: cluster
      audiences: orders-api
      required-claims: { sub: "system:serviceaccount:billing:invoicer" }
---
spring.config.activate.on-cloud-platform: kubernetes
spring.ssl.bundle.pem.cluster.truststore.certificate: file:/var/run/secrets/kubernetes.io/serviceaccount/ca.crt
