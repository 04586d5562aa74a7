package dev.gatehouse.test.internal.authentication;

import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.issuers.StarterBridge;
import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.run.RunningTest;
import dev.gatehouse.test.internal.run.TestIdentity;
import dev.gatehouse.test.internal.run.TokenCarrier;
import dev.gatehouse.test.internal.support.Libraries;
import dev.gatehouse.test.internal.support.Mocks;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.security.core.Authentication;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/** The authenticators of one application context: those of its filter chains or, if they have none, its beans. */
public final class AppAuthenticators implements SmartInitializingSingleton {
    private final ConfigurableApplicationContext context;
    private final SingletonSupplier<Optional<String>> missingChain;
    private final SingletonSupplier<List<BearerAuthenticator>> authenticators =
            SingletonSupplier.of(this::findAuthenticators);
    private volatile Map<Object, InspectedChain> chains = Map.of();
    private volatile @Nullable StockSetup stock;
    private final Map<BearerAuthenticator, TokenIntake> intakes = new ConcurrentHashMap<>();

    public AppAuthenticators(ConfigurableApplicationContext context) {
        this.context = context;
        this.missingChain = SingletonSupplier.of(() -> SliceCheck.missingChain(context));
    }

    public static AppAuthenticators in(ApplicationContext context) {
        return context.getBean(AppAuthenticators.class.getName(), AppAuthenticators.class);
    }

    /** Lists the chains now: the first request may come on a thread that must not block. */
    @Override
    public void afterSingletonsInstantiated() {
        BearerAuthenticator starter = starter();
        Map<Object, InspectedChain> found = new LinkedHashMap<>();
        if (Libraries.SERVLET) {
            found.putAll(ServletChains.chains(context, starter));
        }
        if (Libraries.WEB_FLUX) {
            found.putAll(ReactiveChains.chains(context, starter));
        }
        chains = found;
        if (starter == null && Libraries.RESOURCE_SERVER && Libraries.JOSE) {
            StockSetup setup = new StockSetup(context, authenticators::obtain);
            setup.start(ofChains());
            stock = setup;
        }
    }

    /** Runs the token through the app's own decoder, validators and converter. */
    public AuthenticationResult judge(IssuedToken credential) {
        Optional<String> obstacle = obstacle();
        if (obstacle.isPresent()) {
            return new AuthenticationResult(null, obstacle.get(), false, Map.of());
        }
        Authentication accepted = null;
        boolean undecided = false;
        RuntimeException doubt = null;
        Map<BearerAuthenticator, String> refused = new LinkedHashMap<>();
        for (BearerAuthenticator authenticator : authenticators.obtain()) {
            try {
                Authentication result = authenticator.authenticate(credential.token());
                undecided |= result == null;
                if (result != null && (accepted == null || isIntrospectedJwt(accepted, credential))) {
                    accepted = result;
                }
            } catch (NeedsRealRequest e) {
                undecided = true;
                doubt = e.refusal;
            } catch (RuntimeException e) {
                refused.put(
                        authenticator,
                        FailureMessages.refused(credential, e, IssuerStubs.in(context), this::reachesADecoder));
            }
        }
        if (accepted != null && !refused.isEmpty() && isIntrospectedJwt(accepted, credential)) {
            accepted = null;
        }
        if (accepted == null && hasMockedDecoder()) {
            return new AuthenticationResult(null, FailureMessages.mocked(credential), true, Map.of());
        }
        if (accepted == null && undecided) {
            return new AuthenticationResult(null, FailureMessages.dependsOnRequest(credential, doubt), true, Map.of());
        }
        Map<Object, String> byChain = new HashMap<>();
        chains.forEach((chain, known) -> {
            if (refused.containsKey(known.authenticator())) {
                byChain.put(chain, refused.get(known.authenticator()));
            }
        });
        return new AuthenticationResult(
                accepted, accepted == null ? String.join("\n", refused.values()) : null, false, byChain);
    }

    /** Returns the app's filter chains, in the order in which they are tried. */
    public Set<Object> chains() {
        return chains.keySet();
    }

    /**
     * Returns where the chain takes a token on this request.
     *
     * @param path encoded, and without the context path
     */
    public TokenIntake intake(@Nullable Object chain, String method, String path) {
        InspectedChain known = chains.get(chain);
        BearerAuthenticator authenticator = known == null ? null : known.authenticator();
        if (authenticator == null) {
            return TokenIntake.HEADER_ONLY;
        }
        StarterBridge starter = IssuerStubs.in(context).starter();
        if (starter == null || authenticator.tokenResolver() != null) {
            return intakes.computeIfAbsent(authenticator, unused -> TokenIntake.of(authenticator.tokenResolver()));
        }
        String servletPath = StringUtils.trimTrailingCharacter(
                context.getEnvironment().getProperty("spring.mvc.servlet.path", ""), '/');
        List<TokenCarrier> sources = starter.tokenSources(
                method, path.startsWith(servletPath + "/") ? path.substring(servletPath.length()) : path);
        return sources.isEmpty() || !sources.get(0).equals(TokenCarrier.RESOLVER)
                ? new TokenIntake(sources, null)
                : intakes.computeIfAbsent(authenticator, unused -> TokenIntake.ofResolverBean(context));
    }

    /** Returns why no token can work in this context, if that is so. */
    public Optional<String> obstacle() {
        return missingChain
                .obtain()
                .or(() -> Optional.of(FailureMessages.NO_AUTHENTICATOR)
                        .filter(unused -> authenticators.obtain().isEmpty()));
    }

    /**
     * Reports a request whose token is about to go unread or be refused. An annotation's token fails the test. One that
     * the test sent by hand may be meant to be ignored, so it only explains a failure.
     *
     * @param chain the filter chain that takes the request, if any
     */
    public void watch(RunningTest test, IssuedToken credential, @Nullable Object chain, String request) {
        TestIdentity identity = test.identity();
        boolean annotated = identity != null && credential.equals(identity.credential());
        InspectedChain known = chains.get(chain);
        if (known == null || known.authenticator() == null) {
            String problem = FailureMessages.unread(credential, request, chain);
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

    private boolean reachesADecoder() {
        StockSetup setup = stock;
        return setup != null && setup.reachesADecoder();
    }

    private List<BearerAuthenticator> ofChains() {
        return chains.values().stream()
                .map(InspectedChain::authenticator)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    private List<BearerAuthenticator> findAuthenticators() {
        List<BearerAuthenticator> ofChains = ofChains();
        if (!ofChains.isEmpty()) {
            return ofChains;
        }
        BearerAuthenticator starter = starter();
        if (starter != null) {
            return List.of(starter);
        }
        return Libraries.RESOURCE_SERVER && Libraries.JOSE ? BeanAuthenticators.find(context) : List.of();
    }

    private @Nullable BearerAuthenticator starter() {
        StarterBridge starter = IssuerStubs.in(context).starter();
        return starter == null ? null : starter::authenticate;
    }

    /** A mock may be stubbed in the test's body, so its answer at set-up means nothing. */
    public boolean hasMockedDecoder() {
        List<Object> mocks =
                Libraries.RESOURCE_SERVER && Libraries.JOSE ? BeanAuthenticators.mocks(context) : List.of();
        // The starter ignores a mock of the app's own decoder until it is stubbed.
        return !mocks.isEmpty()
                && (starter() == null
                        || context.containsBean("gatehouseJwtDecoder")
                        || mocks.stream().anyMatch(Mocks::isStubbed));
    }

    /** A chain that introspects also accepts a JWT, but a chain that decodes it has the last word. */
    private static boolean isIntrospectedJwt(Authentication authentication, IssuedToken credential) {
        return authentication.getClass().getSimpleName().equals("BearerTokenAuthentication")
                && !CallerParts.of(credential.caller()).opaque();
    }
}
