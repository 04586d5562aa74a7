package dev.gatehouse.test.internal.entrances;

import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.Libraries;
import dev.gatehouse.test.internal.issuers.Credential;
import dev.gatehouse.test.internal.issuers.Gate;
import dev.gatehouse.test.internal.issuers.StandIns;
import dev.gatehouse.test.internal.run.Identity;
import dev.gatehouse.test.internal.run.RunningTest;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.security.core.Authentication;
import org.springframework.util.function.SingletonSupplier;

/** The entrances of one application context: those of its filter chains or, if they have none, its beans. */
public final class Entrances implements SmartInitializingSingleton {
    private final ConfigurableApplicationContext context;
    private final SingletonSupplier<Optional<String>> missingChain;
    private final SingletonSupplier<List<Entrance>> entrances = SingletonSupplier.of(this::findEntrances);
    private volatile Map<Object, Chain> chains = Map.of();

    public Entrances(ConfigurableApplicationContext context) {
        this.context = context;
        this.missingChain = SingletonSupplier.of(() -> SliceCheck.missingChain(context));
    }

    public static Entrances in(ApplicationContext context) {
        return context.getBean(Entrances.class.getName(), Entrances.class);
    }

    /** Lists the chains now: the first request may come on a thread that must not block. */
    @Override
    public void afterSingletonsInstantiated() {
        Entrance gate = gate();
        Map<Object, Chain> found = new LinkedHashMap<>();
        if (Libraries.SERVLET) {
            found.putAll(ServletEntrances.chains(context, gate));
        }
        if (Libraries.WEB_FLUX) {
            found.putAll(ReactiveEntrances.chains(context, gate));
        }
        chains = found;
    }

    /** Runs the token through the app's own decoder, validators and converter. */
    public Verdict judge(Credential credential) {
        Optional<String> obstacle = obstacle();
        if (obstacle.isPresent()) {
            return new Verdict(null, obstacle.get(), false, Map.of());
        }
        Authentication accepted = null;
        boolean undecided = false;
        Map<Entrance, String> refused = new LinkedHashMap<>();
        for (Entrance entrance : entrances.obtain()) {
            try {
                Authentication result = entrance.authenticate(credential.token());
                undecided |= result == null;
                if (result != null && (accepted == null || isIntrospectedJwt(accepted, credential))) {
                    accepted = result;
                }
            } catch (RuntimeException e) {
                refused.put(
                        entrance,
                        Explanations.refused(credential, e, StandIns.in(context).gate() != null));
            }
        }
        if (accepted != null && !refused.isEmpty() && isIntrospectedJwt(accepted, credential)) {
            accepted = null;
        }
        if (accepted == null && (undecided || hasMockedDecoder())) {
            return new Verdict(null, Explanations.undecided(credential), true, Map.of());
        }
        Map<Object, String> byChain = new HashMap<>();
        chains.forEach((chain, known) -> {
            if (refused.containsKey(known.entrance())) {
                byChain.put(chain, refused.get(known.entrance()));
            }
        });
        return new Verdict(accepted, accepted == null ? String.join("\n", refused.values()) : null, false, byChain);
    }

    /** Returns the app's filter chains, in the order in which they are tried. */
    public Set<Object> chains() {
        return chains.keySet();
    }

    /** Returns why no token can work in this context, if that is so. */
    public Optional<String> obstacle() {
        return missingChain
                .obtain()
                .or(() -> Optional.of(Explanations.NO_ENTRANCE)
                        .filter(unused -> entrances.obtain().isEmpty()));
    }

    /**
     * Reports a request whose token is about to go unread or be refused. An annotation's token fails the test. One that
     * the test sent by hand may be meant to be ignored, so it only explains a failure.
     *
     * @param chain the filter chain that takes the request, if any
     */
    public void watch(RunningTest test, Credential credential, @Nullable Object chain, String request) {
        Identity identity = test.identity();
        boolean annotated = identity != null && credential.equals(identity.credential());
        Chain known = chains.get(chain);
        if (known == null || known.entrance() == null) {
            String problem = Explanations.unread(credential, request, chain);
            if (annotated && (known == null || !known.hasOwnFilters())) {
                test.fail(problem);
            } else {
                test.note(problem);
            }
        } else if (annotated && identity != null && !credential.isFlawed()) {
            String refusal = identity.refusals().get(chain);
            if (refusal != null) {
                test.fail("The filter chain of " + request + " differs from the app's others. " + refusal);
            }
        }
    }

    private List<Entrance> findEntrances() {
        List<Entrance> ofChains = chains.values().stream()
                .map(Chain::entrance)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        if (!ofChains.isEmpty()) {
            return ofChains;
        }
        Entrance gate = gate();
        if (gate != null) {
            return List.of(gate);
        }
        return Libraries.RESOURCE_SERVER && Libraries.JOSE ? BeanEntrances.find(context) : List.of();
    }

    private @Nullable Entrance gate() {
        Gate gate = StandIns.in(context).gate();
        return gate == null ? null : gate::authenticate;
    }

    /** A mock may be stubbed in the test's body, so its answer at set-up means nothing. */
    private boolean hasMockedDecoder() {
        return Libraries.RESOURCE_SERVER && Libraries.JOSE && BeanEntrances.anyIsMocked(context);
    }

    /** A chain that introspects also accepts a JWT, but a chain that decodes it has the last word. */
    private static boolean isIntrospectedJwt(Authentication authentication, Credential credential) {
        return authentication.getClass().getSimpleName().equals("BearerTokenAuthentication")
                && !CallerParts.of(credential.caller()).opaque();
    }
}
