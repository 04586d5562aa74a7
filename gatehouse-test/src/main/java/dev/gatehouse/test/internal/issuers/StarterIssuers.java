package dev.gatehouse.test.internal.issuers;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import dev.gatehouse.spring.internal.testsupport.ConfiguredIssuer;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import dev.gatehouse.spring.internal.testsupport.IssuerOverride;
import dev.gatehouse.test.internal.support.KitBeans;
import java.security.PublicKey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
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
        stubs.trust(stub);
        return new Sources(
                stub.issuer().jwkSetUri(),
                secret,
                stub.issuer().introspectionUri(),
                decryptionKey == null ? null : decryptionKey.toJSONString());
    }

    /** Returns claims that hold the first accepted value at each required path. */
    private static Map<String, Object> requiredClaims(ConfiguredIssuer app, List<String> audiences) {
        String anyMember = audiences.isEmpty() ? "any" : audiences.get(0);
        Map<String, Object> claims = new LinkedHashMap<>();
        app.requiredClaims().forEach((path, accepted) -> {
            String text = accepted.get(0);
            Object value = text.equals("true") || text.equals("false") ? Boolean.valueOf(text) : text;
            List<String> names = path.stream()
                    .map(name -> name.equals("*") ? anyMember : name)
                    .toList();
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
