package dev.gatehouse.test.internal.authentication.probe;

import com.nimbusds.jwt.JWT;
import com.nimbusds.jwt.JWTParser;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.authentication.probe.ConverterProbe.Mapping;
import dev.gatehouse.test.internal.authentication.probe.ConverterProbe.RoleClaim;
import dev.gatehouse.test.internal.authentication.trust.AddedTrust;
import dev.gatehouse.test.internal.issuers.CallerClaims;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.issuers.LocalServers;
import dev.gatehouse.test.internal.issuers.RolePlacement;
import dev.gatehouse.test.internal.issuers.RolePrefix;
import dev.gatehouse.test.internal.support.LibraryInternals;
import dev.gatehouse.test.internal.support.LibraryInternals.PrivateField;
import dev.gatehouse.test.internal.support.ObjectGraph;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.converter.Converter;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.MappedJwtClaimSetConverter;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.util.function.SingletonSupplier;

/**
 * Adapts each caller to an app without the starter, so that its token has the issuer name, the audience, and the claims
 * for roles and name that the app reads. The app is asked when the first token needs the answer.
 *
 * <p>It never hides a wrong mapping that it could know of: where the test names a provider or a realm, roles and names
 * stay where that provider puts them.
 */
public final class CallerFitting implements UnaryOperator<Caller> {
    static final int MAX_REMEMBERED = 256;

    private static final String STRANGER = "gatehouse-probe";
    private static final Caller SAMPLE = Caller.user(STRANGER);

    private final IssuerStubs stubs;
    private final AddedTrust trust;
    private final Supplier<? extends Collection<?>> roots;
    private final Predicate<String> accepts;
    private final SingletonSupplier<List<ConverterProbe>> converters = SingletonSupplier.of(this::findConverters);
    private final Map<List<String>, RolePlacement> usual = new HashMap<>();
    private final Set<Caller> unmapped = new HashSet<>();
    private @Nullable Addressing addressing;
    private @Nullable List<String> nameClaim;
    private @Nullable RolePlacement searched;

    /**
     * @param roots the objects through which the app authenticates tokens
     * @param accepts runs a token through all of them
     */
    public CallerFitting(
            IssuerStubs stubs, AddedTrust trust, Supplier<? extends Collection<?>> roots, Predicate<String> accepts) {
        this.stubs = stubs;
        this.trust = trust;
        this.roots = roots;
        this.accepts = accepts;
    }

    @Override
    public synchronized Caller apply(Caller caller) {
        if (!stubs.asksTheApp()) {
            trust.addTo(roots.get());
            return caller;
        }
        CallerParts parts = CallerParts.of(caller);
        Caller fitted = addressing().applyTo(caller);
        if (parts.opaque() || stubs.followsARealm()) {
            return fitted;
        }
        String provider = stubs.environment().getProperty("gatehouse.test.provider");
        if (provider == null && !nameClaim().isEmpty()) {
            fitted = CallerClaims.withDefault(fitted, nameClaim(), parts.name());
        }
        return RolePlacement.isLeftToTheApp(provider) && !parts.roles().isEmpty()
                ? withRoles(fitted, parts.roles(), provider != null)
                : fitted;
    }

    private Addressing addressing() {
        if (addressing != null) {
            return addressing;
        }
        List<Object> decoders = new ArrayList<>();
        boolean complete = true;
        for (Object decoder : trust.addTo(roots.get())) {
            try {
                decoders.add(
                        showsItsValidators(decoder) || namesARemoteAddress(decoder)
                                ? decoder
                                : AddedTrust.built(decoder));
            } catch (RuntimeException issuerIsDown) {
                // The request will say so. The next token asks again.
                complete = false;
            }
        }
        Jwt sample = Objects.requireNonNull(read(SAMPLE));
        boolean findsAudience = stubs.stock().audiences().isEmpty() && !stubs.followsARealm();
        AddressingProbe probe = new AddressingProbe(sample, stubs.environment(), findsAudience);
        Addressing found = probe.ask(decoders);
        if (findsAudience && found.audience() == null) {
            found = askWrappers(probe, found);
        }
        addressing = complete ? found : null;
        return found;
    }

    /** Boot's lazy decoder holds the app's validator beans, so the issuer need not be called before a request does. */
    private boolean showsItsValidators(Object decoder) {
        return trust.isRedirected(decoder)
                && ObjectGraph.from(List.of(decoder)).objects().stream()
                        .anyMatch(part -> part.getClass().isHidden()
                                && part.getClass().getName().startsWith("org.springframework.boot."));
    }

    /** Building such a lazy decoder may call the network, which making a token must never do. */
    private static boolean namesARemoteAddress(Object decoder) {
        ObjectGraph graph = ObjectGraph.from(List.of(decoder), OAuth2TokenValidator.class::isInstance);
        Stream<String> inLambdas = graph.objects().stream()
                .filter(part -> part.getClass().isHidden())
                .map(CodeConstants::ofClass)
                .filter(code -> code.members().stream().anyMatch(name -> name.endsWith("IssuerLocation")))
                .flatMap(code -> code.texts().stream());
        return Stream.concat(graph.texts().stream(), inLambdas)
                .anyMatch(text -> text.matches("https?://.+") && LocalServers.parse(text) == null);
    }

    /** A decoder of the app's own making may check the audience itself. Only a whole token can ask it. */
    private Addressing askWrappers(AddressingProbe probe, Addressing start) {
        return ObjectGraph.from(roots.get()).objects().stream()
                .filter(object -> object instanceof JwtDecoder || object instanceof ReactiveJwtDecoder)
                .filter(decoder -> AddressingProbe.mentionsAudience(CodeConstants.ofClass(decoder)))
                .findFirst()
                .map(decoder -> probe.satisfy(
                        start,
                        CodeConstants.of(decoder),
                        trial -> accepts.test(stubs.stock().mintUnfitted(trial.applyTo(SAMPLE)))))
                .orElse(start);
    }

    private List<String> nameClaim() {
        if (nameClaim == null) {
            nameClaim = converters.obtain().stream()
                    .filter(ConverterProbe::isSprings)
                    .flatMap(converter -> converter.findNameClaim(Objects.requireNonNull(read(SAMPLE))).stream())
                    .findFirst()
                    .orElse(List.of());
        }
        return nameClaim;
    }

    /**
     * A converter may store the users that it sees. So it is first shown the caller's true token, which is all that it
     * takes in most apps. Only if it ignores the roles there is it shown made-up tokens.
     */
    private Caller withRoles(Caller caller, List<String> roles, boolean providerNamed) {
        RolePlacement placement = searched != null ? searched : usual.get(roles);
        if (placement == null && !unmapped.contains(caller)) {
            placement = atTheUsualPlace(caller, roles, providerNamed);
            if (placement == null) {
                searched = search(caller, roles, providerNamed);
                placement = searched;
            } else if (usual.size() < MAX_REMEMBERED) {
                usual.put(roles, placement);
            }
            if (placement == null && unmapped.size() < MAX_REMEMBERED) {
                unmapped.add(caller);
            }
        }
        return placement == null ? caller : placement.applyTo(caller, stubs.rolePrefix());
    }

    private @Nullable RolePlacement atTheUsualPlace(Caller caller, List<String> roles, boolean providerNamed) {
        Jwt token = read(caller);
        return converters.obtain().stream()
                .flatMap(converter -> Stream.ofNullable(token == null ? null : converter.mappingOf(token, roles)))
                .findFirst()
                .map(mapping -> new RolePlacement(List.of(), false, prefixFor(mapping, providerNamed)))
                .orElse(null);
    }

    private @Nullable RolePlacement search(Caller caller, List<String> roles, boolean providerNamed) {
        // The roles stay in their usual claim too, as in the real token, where that claim may hide another.
        Jwt stranger = read(caller.claim("sub", STRANGER));
        // A converter that looks its users up takes only the caller itself.
        boolean takesStrangers =
                stranger != null && converters.obtain().stream().allMatch(converter -> converter.converts(stranger));
        Jwt without = takesStrangers ? stranger : read(caller);
        if (without == null) {
            return null;
        }
        return bestClaim(without, roles, providerNamed)
                .map(claim ->
                        new RolePlacement(claim.path(), claim.asText(), prefixFor(claim.mapping(), providerNamed)))
                .or(() -> providerNamed
                        ? Optional.empty()
                        : bestClaim(without, RolePrefix.prefixed(roles), false)
                                .map(claim ->
                                        new RolePlacement(claim.path(), claim.asText(), RolePlacement.Prefix.ALWAYS)))
                .orElse(null);
    }

    private Optional<RoleClaim> bestClaim(Jwt without, List<String> roles, boolean providerNamed) {
        return converters.obtain().stream()
                .flatMap(converter -> converter.findRoleClaim(without, roles, !providerNamed).stream())
                .min(Comparator.comparing(RoleClaim::mapping));
    }

    /** A provider writes roles as they are, so a prefix that the app has forgotten must show. */
    private static RolePlacement.Prefix prefixFor(Mapping mapping, boolean providerNamed) {
        return mapping == Mapping.VERBATIM && !providerNamed
                ? RolePlacement.Prefix.AS_THE_RULES_SAY
                : RolePlacement.Prefix.NEVER;
    }

    private List<ConverterProbe> findConverters() {
        List<ConverterProbe> found = new ArrayList<>();
        for (Object object : ObjectGraph.from(roots.get()).objects()) {
            for (PrivateField field : List.of(PrivateField.JWT_CONVERTER, PrivateField.REACTIVE_JWT_CONVERTER)) {
                Converter<Jwt, ?> converter = field.isIn(object) ? field.read(object) : null;
                if (converter != null && !LibraryInternals.isMockitoSubclass(converter)) {
                    found.add(new ConverterProbe(converter));
                }
            }
        }
        return found;
    }

    /** Returns the caller's token as a decoder would, or null if the test has made its claims unreadable. */
    private @Nullable Jwt read(Caller caller) {
        String token = stubs.stock().mintUnfitted(caller);
        try {
            JWT parsed = JWTParser.parse(token);
            Map<String, Object> claims = MappedJwtClaimSetConverter.withDefaults(Map.of())
                    .convert(parsed.getJWTClaimsSet().getClaims());
            return Jwt.withTokenValue(token)
                    .headers(headers -> headers.putAll(parsed.getHeader().toJSONObject()))
                    .claims(all -> all.putAll(claims))
                    .build();
        } catch (ParseException | IllegalArgumentException | IllegalStateException malformed) {
            return null;
        }
    }
}
