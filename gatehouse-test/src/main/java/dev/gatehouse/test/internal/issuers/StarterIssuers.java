package dev.gatehouse.test.internal.issuers;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.spring.internal.testsupport.ConfiguredIssuer;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import dev.gatehouse.spring.internal.testsupport.IssuerOverride;
import dev.gatehouse.test.internal.run.TokenCarrier;
import dev.gatehouse.test.internal.support.KitBeans;
import dev.gatehouse.test.internal.support.Mocks;
import java.security.PublicKey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.ApplicationContext;
import org.springframework.security.core.Authentication;

/** All that touches the starter's types. Load it only if {@code Libraries.STARTER} holds. */
public final class StarterIssuers implements IssuerOverride {
    private final IssuerStubs stubs;

    private StarterIssuers(IssuerStubs stubs) {
        this.stubs = stubs;
    }

    public static void register(BeanDefinitionRegistry registry, IssuerStubs stubs) {
        KitBeans.registerLazy(registry, IssuerOverride.class, () -> new StarterIssuers(stubs));
    }

    static boolean isDefinedIn(ListableBeanFactory beans) {
        return beans.getBeanNamesForType(GateControl.class, true, false).length > 0;
    }

    static @Nullable StarterBridge find(ApplicationContext context) {
        GateControl control = context.getBeanProvider(GateControl.class).getIfAvailable();
        return control == null ? null : new RunningStarter(control);
    }

    @Override
    public Sources standInFor(ConfiguredIssuer app) {
        // Long enough for HS512.
        String secret = app.usesSecret() ? UUID.randomUUID() + "" + UUID.randomUUID() : null;
        ECKey decryptionKey = app.decrypts() ? newDecryptionKey() : null;
        List<String> audiences = stubs.audiencesOr(app.audiences());
        Map<String, Object> required = requiredClaims(app, audiences);
        TokenRequirements requirements = new TokenRequirements(
                audiences,
                app.audiences().isEmpty(),
                required.keySet(),
                app.introspects(),
                app.requiresDpop(),
                app.requiresAtJwt(),
                app.logoutAudiences());
        int position = stubs.trustedSoFar();
        IssuerStub stub = stubs.add(app.name(), position, requirements, builder -> {
            builder.issuerUri(app.issuerUri())
                    .rolesClaim(app.roleClaim().toArray(String[]::new))
                    .claims(required);
            Optional.ofNullable(app.provider()).ifPresent(builder::provider);
            Optional.ofNullable(app.tokenPrefix()).ifPresent(builder::opaquePrefix);
            Optional.ofNullable(secret).ifPresent(builder::secret);
            Optional.ofNullable(decryptionKey).map(StarterIssuers::publicKey).ifPresent(builder::encryptTo);
            app.tenants().stream().findFirst().ifPresent(builder::tenant);
            if (!app.algorithms().isEmpty()) {
                builder.algorithm(app.algorithms().get(0));
            } else if (secret == null && position > 0) {
                // Only the first RSA key is made ahead of time. Each further one would cost up to a second.
                builder.algorithm("ES256");
            }
        });
        stub.fitCallers(fitting(app, audiences));
        stubs.trust(stub);
        return new Sources(
                stub.issuer().jwkSetUri(),
                secret,
                stub.issuer().introspectionUri(),
                decryptionKey == null ? null : decryptionKey.toJSONString());
    }

    @Override
    public boolean mayBeTheAppsOwn(String token) {
        return stubs.keepsLocalIssuers() && stubs.trusted().stream().noneMatch(stub -> stub.hasMinted(token));
    }

    @Override
    public boolean mayCall(String address) {
        boolean running = LocalServers.isRunning(address);
        if (!running) {
            stubs.redirects().replace("gatehouse.issuers", "");
        }
        return running;
    }

    @Override
    public @Nullable BooleanSupplier stubbingOf(Object bean) {
        return Mocks.isMock(bean) ? () -> Mocks.isStubbed(bean) : null;
    }

    /** Fills in what the app reads and the issuer's provider, if it has one, would not write. */
    private UnaryOperator<Caller> fitting(ConfiguredIssuer app, List<String> audiences) {
        String provider =
                app.provider() != null ? app.provider() : stubs.environment().getProperty("gatehouse.test.provider");
        boolean asIssued = stubs.followsARealm() || !stubs.asksTheApp();
        List<List<String>> nameClaims = provider != null || asIssued ? List.of() : app.nameClaims();
        RolePlacement roles = RolePlacement.isLeftToTheApp(provider) && !asIssued
                ? unprefixedRoles(app, audiences, provider == null)
                : null;
        return caller -> {
            Caller fitted = roles == null ? caller : roles.applyTo(caller, stubs.rolePrefix());
            if (app.omitsIssuer() && !CallerClaims.decides(caller, "iss")) {
                fitted = fitted.withoutClaim("iss");
            }
            // With a claim among them that the token has anyway, the caller already has a name.
            boolean named = nameClaims.stream()
                    .map(path -> path.get(0))
                    .anyMatch(claim -> claim.equals("sub")
                            || CallerClaims.decides(caller, claim)
                            || (IssuerStub.CLIENT_CLAIMS.contains(claim)
                                    && CallerParts.of(caller).clientId() != null));
            return nameClaims.isEmpty() || named
                    ? fitted
                    : CallerClaims.withDefault(
                            fitted,
                            filled(nameClaims.get(0), audiences),
                            CallerParts.of(caller).name());
        };
    }

    /** Returns null if the app has a claim for {@code ROLE_}, where the issuer then writes roles by itself. */
    private static @Nullable RolePlacement unprefixedRoles(
            ConfiguredIssuer app, List<String> audiences, boolean respells) {
        RolePlacement.Prefix prefix = respells ? RolePlacement.Prefix.AS_THE_RULES_SAY : RolePlacement.Prefix.NEVER;
        List<String> usual = List.of("roles");
        List<List<String>> unprefixed = app.claimsWith(String::isEmpty);
        if (!app.roleClaim().isEmpty() || unprefixed.isEmpty()) {
            return null;
        }
        if (app.claimsWith(any -> true).contains(usual)) {
            return new RolePlacement(
                    List.of(), false, unprefixed.contains(usual) ? prefix : RolePlacement.Prefix.NEVER);
        }
        List<String> path = filled(unprefixed.get(0), audiences);
        return new RolePlacement(path, path.equals(List.of("scope")), prefix);
    }

    /** Gives each {@code *} of a path a name. */
    private static List<String> filled(List<String> path, List<String> audiences) {
        String anyMember = audiences.isEmpty() ? "any" : audiences.get(0);
        return path.stream().map(name -> name.equals("*") ? anyMember : name).toList();
    }

    /** Returns claims that hold the first accepted value at each required path. */
    private static Map<String, Object> requiredClaims(ConfiguredIssuer app, List<String> audiences) {
        Map<String, Object> claims = new LinkedHashMap<>();
        app.requiredClaims().forEach((path, accepted) -> {
            String text = accepted.get(0);
            Object value = text.equals("true") || text.equals("false") ? Boolean.valueOf(text) : text;
            List<String> names = filled(path, audiences);
            claims.put(
                    names.get(0),
                    Objects.requireNonNull(
                            CallerClaims.updated(claims, names, unused -> value).get(names.get(0))));
        });
        return claims;
    }

    private static ECKey newDecryptionKey() {
        try {
            return new ECKeyGenerator(Curve.P_256).generate();
        } catch (JOSEException e) {
            throw new IllegalStateException("This JVM cannot make an EC key", e);
        }
    }

    private static PublicKey publicKey(ECKey key) {
        try {
            return key.toPublicKey();
        } catch (JOSEException e) {
            throw new IllegalStateException("This JVM cannot use an EC key", e);
        }
    }

    private record RunningStarter(GateControl control) implements StarterBridge {
        @Override
        public Authentication authenticate(String token) {
            return control.authenticate(token);
        }

        @Override
        public List<TokenCarrier> tokenSources(String method, String path) {
            return control.tokenLocations(method, path).stream()
                    .map(location -> switch (location.kind()) {
                        case HEADER -> new TokenCarrier(TokenCarrier.Kind.HEADER, location.name(), "");
                        case COOKIE -> new TokenCarrier(TokenCarrier.Kind.COOKIE, location.name(), "");
                        case QUERY -> new TokenCarrier(TokenCarrier.Kind.QUERY, location.name(), "");
                        case RESOLVER -> TokenCarrier.RESOLVER;
                    })
                    .toList();
        }

        @Override
        public void refreshKeys() {
            control.refreshKeys();
        }

        @Override
        public void undo(boolean issuersChanged) {
            if (issuersChanged) {
                control.reset();
            } else {
                control.forgetRevocations();
            }
        }
    }
}
