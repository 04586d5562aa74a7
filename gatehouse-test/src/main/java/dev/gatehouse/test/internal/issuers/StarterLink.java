package dev.gatehouse.test.internal.issuers;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import dev.gatehouse.spring.internal.testsupport.ConfiguredIssuer;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import dev.gatehouse.spring.internal.testsupport.IssuerOverride;
import dev.gatehouse.test.internal.Beans;
import java.security.PublicKey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.ApplicationContext;
import org.springframework.security.core.Authentication;

/** All that touches the starter's types. Load it only if {@code Libraries.STARTER} holds. */
public final class StarterLink implements IssuerOverride {
    private final StandIns standIns;

    private StarterLink(StandIns standIns) {
        this.standIns = standIns;
    }

    public static void register(BeanDefinitionRegistry registry, StandIns standIns) {
        Beans.registerLazy(registry, IssuerOverride.class, () -> new StarterLink(standIns));
    }

    static boolean isDefinedIn(ListableBeanFactory beans) {
        return beans.getBeanNamesForType(GateControl.class, true, false).length > 0;
    }

    static @Nullable Gate find(ApplicationContext context) {
        GateControl control = context.getBeanProvider(GateControl.class).getIfAvailable();
        return control == null ? null : new RunningGate(control);
    }

    @Override
    public Sources standInFor(ConfiguredIssuer app) {
        // Long enough for HS512.
        String secret = app.usesSecret() ? UUID.randomUUID() + "" + UUID.randomUUID() : null;
        ECKey decryptionKey = app.decrypts() ? newDecryptionKey() : null;
        List<String> audiences = standIns.audiencesOr(app.audiences());
        Map<String, Object> required = requiredClaims(app, audiences);
        Needs needs = new Needs(
                audiences,
                required.keySet(),
                app.introspects(),
                app.requiresDpop(),
                app.requiresAtJwt(),
                app.logoutAudiences());
        int position = standIns.trustedSoFar();
        StandIn standIn = standIns.add(app.name(), position, needs, builder -> {
            builder.issuerUri(app.issuerUri())
                    .rolesClaim(app.roleClaim().toArray(String[]::new))
                    .claims(required);
            Optional.ofNullable(app.provider()).ifPresent(builder::provider);
            Optional.ofNullable(app.tokenPrefix()).ifPresent(builder::opaquePrefix);
            Optional.ofNullable(secret).ifPresent(builder::secret);
            Optional.ofNullable(decryptionKey).map(StarterLink::publicKey).ifPresent(builder::encryptTo);
            app.tenants().stream().findFirst().ifPresent(builder::tenant);
            if (!app.algorithms().isEmpty()) {
                builder.algorithm(app.algorithms().get(0));
            } else if (secret == null && position > 0) {
                // Only the first RSA key is made ahead of time. Each further one would cost up to a second.
                builder.algorithm("ES256");
            }
        });
        standIns.trust(standIn);
        return new Sources(
                standIn.issuer().jwkSetUri(),
                secret,
                standIn.issuer().introspectionUri(),
                decryptionKey == null ? null : decryptionKey.toJSONString());
    }

    /** Returns claims that hold the first accepted value at each required path. */
    private static Map<String, Object> requiredClaims(ConfiguredIssuer app, List<String> audiences) {
        String anyMember = audiences.isEmpty() ? "any" : audiences.get(0);
        Map<String, Object> claims = new LinkedHashMap<>();
        app.requiredClaims().forEach((path, accepted) -> {
            String text = accepted.get(0);
            Object value = text.equals("true") || text.equals("false") ? Boolean.valueOf(text) : text;
            put(
                    claims,
                    path.stream()
                            .map(name -> name.equals("*") ? anyMember : name)
                            .toList(),
                    value);
        });
        return claims;
    }

    private static void put(Map<String, Object> object, List<String> path, Object value) {
        String name = path.get(0);
        if (path.size() == 1) {
            object.put(name, value);
            return;
        }
        Map<String, Object> child = new LinkedHashMap<>();
        if (object.get(name) instanceof Map<?, ?> existing) {
            existing.forEach((key, member) -> child.put(key.toString(), member));
        }
        put(child, path.subList(1, path.size()), value);
        object.put(name, child);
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

    private record RunningGate(GateControl control) implements Gate {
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
