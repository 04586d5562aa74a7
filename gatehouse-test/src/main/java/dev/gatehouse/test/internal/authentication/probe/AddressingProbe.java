package dev.gatehouse.test.internal.authentication.probe;

import dev.gatehouse.test.internal.support.LibraryInternals;
import dev.gatehouse.test.internal.support.ObjectGraph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.security.oauth2.core.DelegatingOAuth2TokenValidator;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.jwt.Jwt;

/**
 * Finds the issuer name and audience that the app's validators accept. A validator cannot list them, so it is offered
 * the texts that it holds, one by one. Only validators that mention such a claim are ever called.
 */
final class AddressingProbe {
    static final int MAX_CANDIDATES = 200;
    private static final int MAX_PAIRED = 30;
    private static final int MAX_LENGTH = 256;
    private static final Pattern TELLING_KEY = Pattern.compile("(?i).*(aud|issuer|client.?id|resource.?id).*");

    private final Jwt sample;
    private final Environment environment;
    private final boolean findsAudience;

    /** The audience is not looked for if it is already known, or must be left as it is. */
    AddressingProbe(Jwt sample, Environment environment, boolean findsAudience) {
        this.sample = sample;
        this.environment = environment;
        this.findsAudience = findsAudience;
    }

    /** Returns what most of the decoders accept. With a tie, the issuer's own values and then the first decoder win. */
    Addressing ask(List<Object> decoders) {
        List<List<Validator>> byDecoder =
                decoders.stream().map(this::validatorsOf).toList();
        List<Addressing> proposals = new ArrayList<>(List.of(Addressing.DEFAULT));
        for (List<Validator> validators : byDecoder) {
            Addressing proposal = Addressing.DEFAULT;
            for (Validator validator : validators) {
                proposal = satisfy(proposal, validator.constants(), validator.accepts());
            }
            proposals.add(proposal);
        }
        List<Addressing> distinct = proposals.stream().distinct().toList();
        if (distinct.size() == 1 || byDecoder.size() == 1) {
            return proposals.get(proposals.size() - 1);
        }
        return Collections.max(
                distinct,
                Comparator.comparingLong(proposal -> byDecoder.stream()
                        .filter(validators -> validators.stream()
                                .allMatch(validator -> validator.accepts().test(proposal)))
                        .count()));
    }

    /** Returns {@code start}, changed as little as it takes for the check to accept it, or unchanged if nothing does. */
    Addressing satisfy(Addressing start, CodeConstants constants, Predicate<Addressing> accepts) {
        if (accepts.test(start)) {
            return start;
        }
        List<String> texts = candidates(constants);
        List<String> audiences =
                findsAudience && start.audience() == null && mentionsAudience(constants) ? texts : List.of();
        List<String> issuers = start.issuer() == null && mentionsIssuer(constants) ? texts : List.of();
        Stream<Addressing> one = Stream.concat(
                audiences.stream().map(audience -> new Addressing(start.issuer(), audience, start.atJwt())),
                issuers.stream().map(issuer -> new Addressing(issuer, start.audience(), start.atJwt())));
        Stream<Addressing> both = issuers.stream()
                .limit(MAX_PAIRED)
                .flatMap(issuer -> audiences.stream()
                        .limit(MAX_PAIRED)
                        .map(audience -> new Addressing(issuer, audience, start.atJwt())));
        Stream<Addressing> typed = mentionsAtJwt(constants)
                ? Stream.of(new Addressing(start.issuer(), start.audience(), true))
                : Stream.of();
        return Stream.of(typed, one, both)
                .flatMap(trials -> trials)
                .filter(accepts)
                .findFirst()
                .orElse(start);
    }

    static boolean mentionsAudience(CodeConstants constants) {
        return constants.mentions("aud", "getAudience");
    }

    private static boolean mentionsIssuer(CodeConstants constants) {
        return constants.mentions("iss", "getIssuer");
    }

    private static boolean mentionsAtJwt(CodeConstants constants) {
        return constants.texts().contains("at+jwt");
    }

    private record Validator(CodeConstants constants, Predicate<Addressing> accepts) {}

    /** A validator that only joins others is taken apart, so that each can be satisfied alone. */
    private List<Validator> validatorsOf(Object decoder) {
        Predicate<Object> isSingle = object -> object instanceof OAuth2TokenValidator<?>
                && !(object instanceof DelegatingOAuth2TokenValidator<?>)
                && !object.getClass().getName().startsWith("dev.gatehouse.test.internal.");
        List<Validator> validators = new ArrayList<>();
        for (Object validator : ObjectGraph.from(List.of(decoder), isSingle).objects()) {
            if (isSingle.test(validator) && !LibraryInternals.isMockitoSubclass(validator)) {
                CodeConstants constants = CodeConstants.of(validator);
                if ((findsAudience && mentionsAudience(constants))
                        || mentionsIssuer(constants)
                        || mentionsAtJwt(constants)) {
                    validators.add(new Validator(constants, addressing -> accepts(validator, addressing)));
                }
            }
        }
        return validators;
    }

    @SuppressWarnings("unchecked")
    private boolean accepts(Object validator, Addressing addressing) {
        try {
            return !((OAuth2TokenValidator<Jwt>) validator)
                    .validate(addressing.applyTo(sample))
                    .hasErrors();
        } catch (RuntimeException refusal) {
            return false;
        }
    }

    /** A harmless text comes first, so that a check which takes anything never gets one of the app's secrets. */
    private List<String> candidates(CodeConstants constants) {
        return Stream.of(
                        Stream.of("gatehouse-test", "https://gatehouse.test"), constants.texts().stream(), configured())
                .flatMap(texts -> texts)
                .filter(text -> !text.isBlank()
                        && text.length() <= MAX_LENGTH
                        && text.chars().noneMatch(Character::isWhitespace))
                .distinct()
                .limit(MAX_CANDIDATES)
                .toList();
    }

    /** For a validator that reads the environment at each call. */
    private Stream<String> configured() {
        if (!(environment instanceof ConfigurableEnvironment configurable)) {
            return Stream.of();
        }
        return configurable.getPropertySources().stream()
                .flatMap(source -> source instanceof EnumerablePropertySource<?> listed
                        ? Stream.of(listed.getPropertyNames())
                                .filter(TELLING_KEY.asMatchPredicate())
                                .map(listed::getProperty)
                        : Stream.of())
                .filter(String.class::isInstance)
                .flatMap(value -> Stream.of(
                        environment.resolvePlaceholders(value.toString()).split(",")))
                .map(String::strip);
    }
}
