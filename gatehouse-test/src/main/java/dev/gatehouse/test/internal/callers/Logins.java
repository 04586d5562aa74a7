package dev.gatehouse.test.internal.callers;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.WithOAuth2Client;
import dev.gatehouse.test.WithOAuth2Login;
import dev.gatehouse.test.WithOidcLogin;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.run.RunningTest;
import dev.gatehouse.test.internal.run.TestIdentity;
import dev.gatehouse.test.internal.support.Libraries;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.core.authority.mapping.GrantedAuthoritiesMapper;
import org.springframework.security.core.authority.mapping.NullAuthoritiesMapper;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.authentication.OAuth2AuthenticationToken;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.ReactiveClientRegistrationRepository;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.oidc.OidcIdToken;
import org.springframework.security.oauth2.core.oidc.user.DefaultOidcUser;
import org.springframework.security.oauth2.core.oidc.user.OidcUserAuthority;
import org.springframework.security.oauth2.core.user.DefaultOAuth2User;
import org.springframework.security.oauth2.core.user.OAuth2User;
import org.springframework.security.oauth2.core.user.OAuth2UserAuthority;

/** Builds what a finished OAuth 2 or OpenID login leaves behind. Needs Spring Security's client library. */
final class Logins {
    private static final Duration LIFETIME = Duration.ofHours(1);
    private static final String UNLISTED_REGISTRATION = "test";

    private Logins() {}

    static void oidc(RunningTest test, WithOidcLogin login) {
        ClientRegistration registration = registration(test.context(), login.registrationId());
        Instant now = now(test);
        Map<String, @Nullable Object> claims = ClaimsJson.readFile(login.value());
        claims.putIfAbsent("aud", List.of(registration.getClientId()));
        claims.putIfAbsent("iss", registration.getProviderDetails().getIssuerUri());
        claims.remove("nbf");
        claims.put("iat", now);
        claims.put("exp", now.plus(LIFETIME));
        claims.putAll(ClaimsJson.readAttribute("claims", login.claims()));
        String nameAttribute = nameAttribute(login.nameAttribute(), registration);
        Map<String, Object> named = named(claims, login.subject(), nameAttribute, login.nameAttribute());

        OidcIdToken idToken = new OidcIdToken("id-token", now, now.plus(LIFETIME), named);
        List<GrantedAuthority> granted = granted(new OidcUserAuthority(idToken, null, nameAttribute), login.scopes());
        granted.addAll(AuthorityUtils.createAuthorityList(login.authorities()));
        signIn(
                test,
                registration,
                new DefaultOidcUser(granted, idToken, nameAttribute),
                login.scopes(),
                login.authorities());
    }

    static void oauth2(RunningTest test, WithOAuth2Login login) {
        ClientRegistration registration = registration(test.context(), login.registrationId());
        Map<String, @Nullable Object> attributes = ClaimsJson.readFile(login.value());
        attributes.putAll(ClaimsJson.readAttribute("attributes", login.attributes()));
        String nameAttribute = nameAttribute(login.nameAttribute(), registration);
        Map<String, Object> named = named(attributes, login.subject(), nameAttribute, login.nameAttribute());

        List<GrantedAuthority> granted = granted(new OAuth2UserAuthority(named, nameAttribute), login.scopes());
        granted.addAll(AuthorityUtils.createAuthorityList(login.authorities()));
        signIn(
                test,
                registration,
                new DefaultOAuth2User(granted, named, nameAttribute),
                login.scopes(),
                login.authorities());
    }

    static void client(RunningTest test, WithOAuth2Client client) {
        ClientRegistration registration = registration(test.context(), client.registrationId());
        Caller caller = Caller.user(client.subject()).claims(ClaimsJson.readAttribute("claims", client.claims()));
        authorize(test, registration, caller, client.scopes());
    }

    private static void signIn(
            RunningTest test, ClientRegistration registration, OAuth2User user, String[] scopes, String[] given) {
        GrantedAuthoritiesMapper mapper =
                test.context().getBeanProvider(GrantedAuthoritiesMapper.class).getIfUnique(NullAuthoritiesMapper::new);
        Set<GrantedAuthority> authorities = new LinkedHashSet<>(mapper.mapAuthorities(user.getAuthorities()));
        authorities.addAll(AuthorityUtils.createAuthorityList(given));
        test.become(TestIdentity.withoutToken(
                new OAuth2AuthenticationToken(user, authorities, registration.getRegistrationId())));
        if (test.authorizedClient() == null) {
            authorize(test, registration, Caller.user(user.getName()), scopes);
        }
    }

    private static void authorize(RunningTest test, ClientRegistration registration, Caller user, String[] scopes) {
        IssuerStubs stubs = IssuerStubs.find(test.context());
        Caller caller = user.clientId(registration.getClientId()).scopes(scopes);
        String value =
                stubs == null ? "access-token" : stubs.outgoing().mint(caller).token();
        // Spring's client judges expiry by the system clock, whatever the app's says.
        Instant now = Instant.now();
        OAuth2AccessToken token = new OAuth2AccessToken(
                OAuth2AccessToken.TokenType.BEARER,
                value,
                now,
                now.plus(LIFETIME),
                new LinkedHashSet<>(List.of(scopes)));
        test.authorizeClient(
                new OAuth2AuthorizedClient(registration, CallerParts.of(user).name(), token));
    }

    private static List<GrantedAuthority> granted(GrantedAuthority ofLogin, String[] scopes) {
        List<GrantedAuthority> granted = new ArrayList<>(List.of(ofLogin));
        Stream.of(scopes).forEach(scope -> granted.add(new SimpleGrantedAuthority("SCOPE_" + scope)));
        return granted;
    }

    private static Map<String, Object> named(
            Map<String, @Nullable Object> given, String subject, String nameAttribute, String explicitAttribute) {
        Map<String, Object> claims = new LinkedHashMap<>();
        given.forEach((name, value) -> {
            if (value != null) {
                claims.put(name, value);
            }
        });
        claims.put("sub", subject.isEmpty() ? claims.getOrDefault("sub", "user") : subject);
        if (!explicitAttribute.isEmpty() && !claims.containsKey(nameAttribute) && subject.isEmpty()) {
            throw new IllegalArgumentException("The nameAttribute '" + nameAttribute + "' is not among "
                    + claims.keySet() + ". Add it, or give a subject to fill it with.");
        }
        claims.putIfAbsent(nameAttribute, claims.get("sub"));
        return claims;
    }

    private static String nameAttribute(String explicit, ClientRegistration registration) {
        String configured =
                registration.getProviderDetails().getUserInfoEndpoint().getUserNameAttributeName();
        return !explicit.isEmpty() ? explicit : configured == null || configured.isEmpty() ? "sub" : configured;
    }

    private static Instant now(RunningTest test) {
        IssuerStubs stubs = IssuerStubs.find(test.context());
        return stubs == null ? Instant.now() : stubs.stock().now();
    }

    /** Returns the app's own registration, or a made-up one where the context has none of that id. */
    private static ClientRegistration registration(ApplicationContext context, String id) {
        List<ClientRegistration> listed = new ArrayList<>();
        List<Class<?>> repositories = Libraries.REACTOR
                ? List.of(ClientRegistrationRepository.class, ReactiveClientRegistrationRepository.class)
                : List.of(ClientRegistrationRepository.class);
        for (Class<?> type : repositories) {
            if (listed.isEmpty() && context.getBeanProvider(type).getIfUnique() instanceof Iterable<?> all) {
                all.forEach(registration -> listed.add((ClientRegistration) registration));
            }
        }
        return listed.stream()
                .filter(registration -> id.isEmpty() ? listed.size() == 1 : id.equals(registration.getRegistrationId()))
                .findFirst()
                .orElseGet(() -> ClientRegistration.withRegistrationId(id.isEmpty() ? UNLISTED_REGISTRATION : id)
                        .authorizationGrantType(AuthorizationGrantType.AUTHORIZATION_CODE)
                        .clientId("test-client")
                        .redirectUri("https://app.invalid/login")
                        .authorizationUri("https://issuer.invalid/authorize")
                        .tokenUri("https://issuer.invalid/token")
                        .build());
    }
}
