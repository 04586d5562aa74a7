package dev.gatehouse.test.internal.authentication;

import dev.gatehouse.test.internal.authentication.probe.CallerFitting;
import dev.gatehouse.test.internal.authentication.trust.AddedTrust;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenIntrospector;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenIntrospector;

/** Prepares an app without the starter for the kit's tokens. Load it only if the app has Spring Security's JOSE module. */
final class StockSetup {
    private final ConfigurableApplicationContext context;
    private final IssuerStubs stubs;
    private final AddedTrust trust;
    private final Supplier<List<BearerAuthenticator>> authenticators;

    StockSetup(ConfigurableApplicationContext context, Supplier<List<BearerAuthenticator>> authenticators) {
        this.context = context;
        this.stubs = IssuerStubs.in(context);
        this.trust = new AddedTrust(stubs);
        this.authenticators = authenticators;
    }

    /** Makes no bean and calls nothing of the app's, since most tests of an existing app never use the kit. */
    void start(List<BearerAuthenticator> ofChains) {
        // One at a time: a redirected bean that no chain uses says nothing about the chains' own decoders.
        trust.addTo(ofChains);
        trust.addTo(existingBeans());
        stubs.fitStockCallers(new CallerFitting(stubs, trust, authenticators, this::accepts));
    }

    /** Returns whether the app has a decoder that is known to take the kit's keys. */
    boolean reachesADecoder() {
        return !trust.addTo(authenticators.get()).isEmpty();
    }

    /** The app may call these itself, outside any filter chain. */
    private List<Object> existingBeans() {
        return Stream.of(
                        JwtDecoder.class,
                        ReactiveJwtDecoder.class,
                        OpaqueTokenIntrospector.class,
                        ReactiveOpaqueTokenIntrospector.class)
                .flatMap(type -> Stream.of(context.getBeanNamesForType(type, false, false)))
                .flatMap(name -> Stream.ofNullable(context.getBeanFactory().getSingleton(name)))
                .toList();
    }

    private boolean accepts(String token) {
        return authenticators.get().stream().anyMatch(authenticator -> {
            try {
                return authenticator.authenticate(token) != null;
            } catch (RuntimeException refusal) {
                return false;
            }
        });
    }
}
