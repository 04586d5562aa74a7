package dev.gatehouse.test.internal.authentication.trust;

import dev.gatehouse.test.internal.issuers.IssuerStub;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.issuers.Redirects;
import dev.gatehouse.test.internal.support.LibraryInternals.PrivateField;
import java.util.List;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.core.OAuth2TokenValidatorResult;
import org.springframework.security.oauth2.jwt.Jwt;

/**
 * Lets a token through that names the issuer which the app had configured, where the kit has redirected
 * {@code issuer-uri}. The app's validators now expect the kit's address, so they are shown the token under that name.
 */
record OriginalIssuerName(OAuth2TokenValidator<Jwt> own, String original, IssuerStub stub)
        implements OAuth2TokenValidator<Jwt> {

    static void addTo(Object decoder, IssuerStubs stubs) {
        String original = stubs.redirects().original(Redirects.ISSUER_URI);
        for (PrivateField field : List.of(PrivateField.DECODER_VALIDATOR, PrivateField.REACTIVE_DECODER_VALIDATOR)) {
            if (original != null && field.isIn(decoder)) {
                field.<OAuth2TokenValidator<Jwt>>update(
                        decoder,
                        own -> own instanceof OriginalIssuerName
                                ? own
                                : new OriginalIssuerName(own, original, stubs.stock()));
            }
        }
    }

    @Override
    public OAuth2TokenValidatorResult validate(Jwt token) {
        OAuth2TokenValidatorResult result = own.validate(token);
        if (!result.hasErrors()
                || !original.equals(token.getClaimAsString("iss"))
                || stub.hasMinted(token.getTokenValue())) {
            return result;
        }
        return own.validate(Jwt.withTokenValue(token.getTokenValue())
                .headers(headers -> headers.putAll(token.getHeaders()))
                .claims(claims -> claims.putAll(token.getClaims()))
                .issuer(stub.issuer().issuerUri())
                .build());
    }
}
