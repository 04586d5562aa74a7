package dev.gatehouse.spring.internal.authentication;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.TokenVerifier;
import dev.gatehouse.core.internal.VerifiedToken;
import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.issuer.Issuer;
import dev.gatehouse.core.internal.issuer.Issuers;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.Failures;
import dev.gatehouse.core.internal.support.RefusedException;
import dev.gatehouse.core.internal.support.Text;
import dev.gatehouse.core.internal.support.UnavailableException;
import dev.gatehouse.spring.AuthoritiesProvider;
import dev.gatehouse.spring.internal.request.ProofOfPossession;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.FactorGrantedAuthority;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.OAuth2AuthenticatedPrincipal;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.core.OAuth2TokenValidatorResult;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtException;
import org.springframework.security.oauth2.server.resource.InvalidBearerTokenException;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthentication;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.security.oauth2.server.resource.introspection.OAuth2IntrospectionAuthenticatedPrincipal;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenAuthenticationConverter;

/** Gives the app's validators and converter their say, on every request, and makes that request's own result. */
public final class Authenticator {
    private final TokenVerifier verifier;
    private final AppHooks hooks;
    private final Clock clock;
    private final JwtDecoder decoder = this::decode;

    public Authenticator(TokenVerifier verifier, AppHooks hooks, Clock clock) {
        this.verifier = verifier;
        this.hooks = hooks;
        this.clock = clock;
    }

    public boolean runsAppCode() {
        return !hooks.isEmpty();
    }

    /** Throws {@link RefusedException}. */
    public Authentication authenticate(VerifiedToken token) {
        SpringView view = validated(token);
        Jwt jwt = view.jwt();
        String issuer = token.issuer().name();
        OpaqueTokenAuthenticationConverter opaqueConverter = token.wasIntrospected() ? hooks.opaqueConverter() : null;
        if (!token.wasIntrospected() || (opaqueConverter == null && hooks.converter() != null)) {
            return fromJwt(jwt, view.authorities(), token.name(), issuer);
        }
        List<GrantedAuthority> provided = provided(jwt, issuer);
        List<GrantedAuthority> authorities = joined(view.authorities(), provided);
        OAuth2AuthenticatedPrincipal principal =
                new OAuth2IntrospectionAuthenticatedPrincipal(token.name(), jwt.getClaims(), authorities);
        if (opaqueConverter != null) {
            return withProvided(
                    converted(() -> opaqueConverter.convert(token.text(), principal), token.text(), issuer),
                    provided,
                    issuer);
        }
        OAuth2AccessToken credentials = new OAuth2AccessToken(
                OAuth2AccessToken.TokenType.BEARER, token.text(), jwt.getIssuedAt(), jwt.getExpiresAt());
        return new BearerTokenAuthentication(principal, credentials, withFactor(authorities));
    }

    /** For a test's mock of the decoder: nothing is checked, but the issuer's mapping applies. */
    public Authentication authenticateWith(JwtDecoder mock, String token) {
        Jwt jwt;
        try {
            jwt = mock.decode(token);
        } catch (JwtException e) {
            throw e.getCause() instanceof RefusedException own ? own : refusalFor(e, token, null);
        }
        if (jwt == null) {
            throw new BadTokenException(
                    RefusalCode.TOKEN_REJECTED, "the decoder that replaces Gatehouse's returned nothing");
        }
        Issuers issuers = verifier.issuers();
        Issuer issuer = issuers.fitting(String.valueOf(jwt.getClaims().get("iss")))
                .orElse(issuers.all().get(0));
        List<String> authorities = AuthorityMapping.apply(issuer.authorities(), jwt.getClaims());
        return fromJwt(
                jwt, SpringView.granted(authorities), Objects.requireNonNullElse(jwt.getSubject(), ""), issuer.name());
    }

    private Authentication fromJwt(Jwt jwt, List<GrantedAuthority> authorities, String name, String issuer) {
        Function<Jwt, @Nullable Authentication> converter = hooks.converter();
        List<GrantedAuthority> provided = provided(jwt, issuer);
        return converter == null
                ? new JwtAuthenticationToken(jwt, withFactor(joined(authorities, provided)), name)
                : withProvided(converted(() -> converter.apply(jwt), jwt.getTokenValue(), issuer), provided, issuer);
    }

    /** A provider that fails must not leave the caller with the other authorities: a rule may deny by what it adds. */
    private List<GrantedAuthority> provided(Jwt jwt, String issuer) {
        List<GrantedAuthority> provided = List.of();
        for (AuthoritiesProvider provider : hooks.providers()) {
            try {
                provided = joined(provided, List.copyOf(provider.authoritiesOf(jwt)));
            } catch (AuthenticationException e) {
                throw refusalFor(e, jwt.getTokenValue(), issuer);
            } catch (Exception e) {
                throw UnavailableException.issuer(
                        issuer, "the app's AuthoritiesProvider failed with " + withoutToken(e, jwt.getTokenValue()));
            }
        }
        return provided;
    }

    private static List<GrantedAuthority> joined(List<GrantedAuthority> first, List<GrantedAuthority> more) {
        return more.isEmpty()
                ? first
                : Stream.concat(first.stream(), more.stream()).distinct().toList();
    }

    /** An {@code Authentication} cannot be changed, so it is copied. The copy must be of the type that the app expects. */
    private static Authentication withProvided(
            Authentication converted, List<GrantedAuthority> provided, String issuer) {
        if (provided.isEmpty() || converted.getAuthorities().containsAll(provided)) {
            return converted;
        }
        Authentication copy = converted.toBuilder()
                .authorities(all ->
                        provided.stream().filter(one -> !all.contains(one)).forEach(all::add))
                .build();
        if (!copy.getClass().equals(converted.getClass())) {
            throw UnavailableException.issuer(
                    issuer,
                    "the AuthoritiesProvider's authorities cannot be added to the converter's "
                            + converted.getClass().getName()
                            + "; override toBuilder() there, or add them in the converter");
        }
        return copy;
    }

    /** Spring Security's multi-factor rules look for this authority. */
    private List<GrantedAuthority> withFactor(List<GrantedAuthority> authorities) {
        List<GrantedAuthority> all = new ArrayList<>(authorities.size() + 1);
        all.addAll(authorities);
        all.add(FactorGrantedAuthority.withAuthority(FactorGrantedAuthority.BEARER_AUTHORITY)
                .issuedAt(clock.instant())
                .build());
        return all;
    }

    private static Authentication converted(Supplier<@Nullable Authentication> converter, String token, String issuer) {
        return askApp(() -> Optional.ofNullable(converter.get()), token, issuer)
                .filter(Authentication::isAuthenticated)
                .orElseThrow(() -> new BadTokenException(
                        RefusalCode.TOKEN_REJECTED, issuer, "the app's converter returned no authenticated caller"));
    }

    private SpringView validated(VerifiedToken token) {
        SpringView view = SpringView.of(token);
        String issuer = token.issuer().name();
        for (OAuth2TokenValidator<Jwt> validator : hooks.validators()) {
            OAuth2TokenValidatorResult result = askApp(() -> validator.validate(view.jwt()), token.text(), issuer);
            if (result.hasErrors()) {
                throw new BadTokenException(
                        RefusalCode.TOKEN_REJECTED,
                        issuer,
                        validator.getClass().getSimpleName() + " said "
                                + withoutToken(result.getErrors(), token.text()));
            }
        }
        return view;
    }

    private static <T> T askApp(Supplier<T> hook, String token, String issuer) {
        try {
            return hook.get();
        } catch (AuthenticationException | JwtException | IllegalArgumentException | ClassCastException e) {
            // The last two are how Spring's accessors report a claim of the wrong type.
            throw refusalFor(e, token, issuer);
        }
    }

    /** Reads an exception from the app's code as Spring Security would: a service's fault, or else the token's. */
    public static RefusedException refusalFor(RuntimeException thrown, String token, @Nullable String issuer) {
        String explanation = "the app threw " + withoutToken(thrown, token);
        return thrown instanceof AuthenticationServiceException
                        || (thrown instanceof JwtException && !(thrown instanceof BadJwtException))
                ? UnavailableException.issuer(issuer, explanation)
                : new BadTokenException(RefusalCode.TOKEN_REJECTED, issuer, explanation);
    }

    private static String withoutToken(Object message, String token) {
        return Text.escape(message.toString().replace(token, "******"));
    }

    /** Returns the decoder for use outside HTTP. It blocks while an issuer is called. */
    public JwtDecoder decoder() {
        return decoder;
    }

    private Jwt decode(String text) {
        return Failures.await(beginDecoding(text)).get();
    }

    /** Completes with the rest of the work, which runs the app's code and throws {@link JwtException}. */
    public CompletableFuture<Supplier<Jwt>> beginDecoding(String text) {
        CompletableFuture<VerifiedToken> verified = verifier.verify(text);
        return verified.handle((token, failure) -> () -> {
            try {
                ProofOfPossession.requireUnbound(Failures.await(verified));
                return validated(token).jwt();
            } catch (BadTokenException e) {
                throw new BadJwtException(e.refusal().toString(), e);
            } catch (UnavailableException e) {
                throw new JwtException(e.refusal().toString(), e);
            }
        });
    }

    /** Returns the exception by which Spring Security knows this kind of refusal. */
    public static AuthenticationException toSpring(RefusedException refused) {
        // The challenge's character rules would replace a fuller description, so that goes in the cause.
        return refused instanceof UnavailableException
                ? new AuthenticationServiceException(refused.refusal().code().id(), refused)
                : new InvalidBearerTokenException(refused.refusal().code().id(), refused);
    }
}
