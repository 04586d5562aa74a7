package dev.gatehouse.core.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.introspection.IntrospectedClaims;
import dev.gatehouse.core.internal.issuer.IssuedJwt;
import dev.gatehouse.core.internal.issuer.Issuer;
import dev.gatehouse.core.internal.issuer.IssuerContext;
import dev.gatehouse.core.internal.issuer.Issuers;
import dev.gatehouse.core.internal.issuer.ResolvedIssuer;
import dev.gatehouse.core.internal.keys.VerificationKey;
import dev.gatehouse.core.internal.remote.Transport;
import dev.gatehouse.core.internal.revocation.LogoutClaims;
import dev.gatehouse.core.internal.revocation.Revocation;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.RefusedException;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.core.internal.support.Text;
import dev.gatehouse.core.internal.support.ThrottledLog;
import dev.gatehouse.core.internal.token.Jose;
import dev.gatehouse.core.internal.token.SignedToken;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Token text in; a verified token or a refusal out.
 *
 * <p>Design. A token goes one way: read it, pick its issuer, have the issuer vouch for it (by signature or by
 * introspection), check its claims, map its authorities. The cache skips only the work whose result cannot change. What
 * can change is asked on every call, in the same order with or without it: the tenant policy, whether the key is still
 * trusted, the time, and revocation. A hit whose key or reply has lapsed is treated as a miss, so the cache never
 * decides a refusal of its own. No method here waits for the network; the future is complete unless a call is needed.
 */
public final class TokenVerifier implements AutoCloseable {
    private static final Set<String> LOGOUT_TYPES = Set.of("jwt", "logout+jwt");
    // RFC 6750's b64token, plus what real opaque tokens hold: any visible ASCII character.
    private static final Pattern OPAQUE_TOKEN = Pattern.compile("[!-~]+");

    private final Clock clock;
    private final long maxTokenBytes;
    private final Transport transport = new Transport();
    private final ThrottledLog log;
    private final IssuerContext context;
    private final Issuers issuers;
    private final @Nullable FallbackIssuers fallback;
    private final TokenCache cache;
    private final RevocationList revocations;
    private final LongAdder cacheHits = new LongAdder();
    private final LongAdder cacheMisses = new LongAdder();

    /** Throws {@link SettingException} for settings that cannot work. */
    public TokenVerifier(VerifierSettings settings) {
        clock = settings.clock();
        maxTokenBytes = settings.maxTokenBytes();
        log = new ThrottledLog("dev.gatehouse.issuers", clock);
        context = new IssuerContext(
                clock, settings.timing(), transport, settings.listener(), log, settings.tenantPolicy());
        issuers = new Issuers(settings.issuers(), context);
        fallback = settings.fallback();
        cache = new TokenCache(settings.cacheBytes());
        revocations = new RevocationList(settings.revocation(), clock);
    }

    /** The future fails with a {@link RefusedException}. */
    public CompletableFuture<VerifiedToken> verify(String text) {
        try {
            requireReadable(text);
            VerifiedToken known = cache.get(text);
            Instant now = clock.instant();
            if (known != null && isStillVouchedFor(known, now)) {
                cacheHits.increment();
                return completedFuture(checkCurrent(known, now));
            }
            cacheMisses.increment();
            return fallback == null ? verifyAfresh(text, issuers) : withFallback(text, fallback, this::verifyAfresh);
        } catch (RefusedException e) {
            return failedFuture(e);
        }
    }

    private void requireReadable(String text) {
        if (text.length() > maxTokenBytes) {
            throw new BadTokenException(
                    RefusalCode.TOKEN_TOO_LARGE,
                    "expected at most " + maxTokenBytes + " characters (gatehouse.max-token-size), got "
                            + text.length());
        }
        // Nimbus would trim these away, and one token would have many spellings.
        if (text.isEmpty() || text.charAt(0) <= ' ' || text.charAt(text.length() - 1) <= ' ') {
            throw new BadTokenException(RefusalCode.TOKEN_MALFORMED, "the token is empty or has white space around it");
        }
    }

    private static boolean isStillVouchedFor(VerifiedToken token, Instant now) {
        VerificationKey key = token.key;
        if (key != null) {
            return requireNonNull(token.issuer().current(token.resolved).keys()).stillTrusts(key, now);
        }
        Instant expiresAt = token.validity.expiresAt();
        return !now.isBefore(token.verifiedAt)
                && now.isBefore(
                        token.verifiedAt.plus(token.issuer().introspection().cacheTtl()))
                && (expiresAt == null || now.isBefore(expiresAt));
    }

    /** Checks time and revocation again, with no call to the issuer. */
    public void requireCurrent(VerifiedToken token) {
        checkCurrent(token, clock.instant());
    }

    private VerifiedToken checkCurrent(VerifiedToken token, Instant now) {
        Issuer issuer = token.issuer();
        token.validity.check(now, issuer.clockSkew(), issuer.name());
        revocations.check(token.handles, token.validity, now, issuer.name());
        if (token.ownHandles != null) {
            revocations.check(token.ownHandles, token.validity, now, issuer.name());
        }
        return token;
    }

    private <T> CompletableFuture<T> withFallback(
            String text, FallbackIssuers others, BiFunction<String, Issuers, CompletableFuture<T>> check) {
        return completedFuture(issuers)
                .thenCompose(first -> check.apply(text, first))
                .exceptionallyCompose(failure -> {
                    Issuers second = failure.getCause() instanceof RefusedException refused
                            ? others.after(refused.refusal().code(), text, context)
                            : null;
                    return second == null ? failedFuture(failure) : check.apply(text, second);
                });
    }

    private CompletableFuture<VerifiedToken> verifyAfresh(String text, Issuers issuers) {
        ResolvedIssuer takingEveryToken = issuers.takingEveryToken();
        if (takingEveryToken != null) {
            return introspect(text, takingEveryToken, Jose.unverifiedClaims(text));
        }
        Jose jose = Jose.read(text);
        IssuedJwt jwt = jose == null ? null : issuers.open(jose);
        if (jwt == null) {
            // A JWE that no key opens may be an opaque token: Zitadel encrypts its own to itself.
            return introspect(text, issuers.forOpaque(text, jose != null), Map.of());
        }
        Issuer issuer = jwt.issuer();
        SignedToken token = jwt.token();
        jwt.requireType(issuer.headerTypes());
        if (issuer.introspector() != null
                && (issuer.introspection().jwts() || jwt.resolved().keys() == null)) {
            return introspect(text, jwt.resolved(), token.claims());
        }
        return jwt.checkSignature()
                .thenApply(key -> accept(
                        new VerifiedToken(
                                text,
                                token.header(),
                                token.claims(),
                                token.claims(),
                                jwt.resolved(),
                                key,
                                clock.instant()),
                        true));
    }

    private CompletableFuture<VerifiedToken> introspect(
            String text, ResolvedIssuer resolved, Map<String, Object> jwtClaims) {
        Issuer issuer = resolved.issuer();
        if (!OPAQUE_TOKEN.matcher(text).matches()) {
            throw new BadTokenException(RefusalCode.TOKEN_MALFORMED, "the token has characters that no token has");
        }

        return requireNonNull(issuer.introspector()).introspect(text).thenApply(reply -> {
            Map<String, Object> claims = IntrospectedClaims.of(reply, jwtClaims, issuer.preset(), issuer.name());
            String iss = claims.getOrDefault("iss", resolved.uri()).toString();
            if (!issuer.takesEveryToken()
                    && !issuer.preset().spellings(resolved.uri()).contains(iss)) {
                throw new BadTokenException(
                        RefusalCode.ISSUER_UNKNOWN,
                        issuer.name(),
                        "iss: " + Text.mismatch(List.of(resolved.uri()), List.of(iss)));
            }
            return accept(
                    new VerifiedToken(text, Map.of(), claims, jwtClaims, resolved, null, clock.instant()),
                    !issuer.introspection().cacheTtl().isZero());
        });
    }

    private VerifiedToken accept(VerifiedToken token, boolean cacheable) {
        checkCurrent(token, token.verifiedAt);
        Issuer issuer = token.issuer();
        String warning = issuer.preset().warning(token.claims());
        if (warning != null) {
            log.log(System.Logger.Level.WARNING, issuer.name() + " warning", () -> token + ": " + warning);
        }
        if (cacheable) {
            cache.put(token);
        }
        return token;
    }

    /** Verifies a back-channel logout token, and returns what it revokes. */
    public CompletableFuture<List<Revocation>> verifyLogout(String text) {
        return fallback == null ? verifyLogout(text, issuers) : withFallback(text, fallback, this::verifyLogout);
    }

    private CompletableFuture<List<Revocation>> verifyLogout(String text, Issuers issuers) {
        return completedFuture(text).thenCompose(unused -> {
            requireReadable(text);
            Jose jose = Jose.read(text);
            if (jose == null) {
                throw new BadTokenException(RefusalCode.TOKEN_MALFORMED, "the logout token is not a JWT");
            }
            IssuedJwt jwt = issuers.open(jose);
            if (jwt == null) {
                throw Issuers.undecryptable();
            }
            if (!jwt.token().claims().containsKey("iss")) {
                throw new BadTokenException(RefusalCode.ISSUER_UNKNOWN, "a logout token must have an iss");
            }
            Issuer issuer = jwt.issuer();
            if (issuer.logoutAudiences().isEmpty()) {
                throw new BadTokenException(
                        RefusalCode.ISSUER_UNKNOWN, issuer.name(), "the issuer has no logout-audiences");
            }
            jwt.requireType(LOGOUT_TYPES);
            return jwt.checkSignature()
                    .thenApply(key -> LogoutClaims.check(
                                    jwt.token().claims(),
                                    issuer.logoutAudiences(),
                                    clock.instant(),
                                    issuer.clockSkew(),
                                    issuer.name())
                            .toRevocations(jwt.resolved().uri()));
        });
    }

    public Issuers issuers() {
        return issuers;
    }

    public RevocationList revocations() {
        return revocations;
    }

    public CacheCounts cacheCounts() {
        return new CacheCounts(cacheHits.sum(), cacheMisses.sum(), cache.size());
    }

    void dropCachedTokens(Predicate<VerifiedToken> test) {
        cache.removeIf(test);
    }

    @Override
    public void close() {
        transport.close();
    }

    public record CacheCounts(long hits, long misses, long size) {}
}
