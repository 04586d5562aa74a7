package dev.gatehouse.test.internal.matrix.checks;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.crypto.MACSigner;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.verdict.Trial;
import dev.gatehouse.test.internal.run.IssuedToken;
import java.nio.charset.StandardCharsets;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sends one issuer's tokens that a careful API refuses, to endpoints of one filter chain. */
final class TokenChecks {
    static final List<AppCheck> ALL =
            List.of(AppCheck.NO_EXPIRY, AppCheck.RECENTLY_EXPIRED, AppCheck.ID_TOKEN, AppCheck.HMAC_CONFUSION);

    /** A token without scopes, as an ID token is, may get into only some endpoints. Reads and writes count apart. */
    private static final int MOST_ENDPOINTS = 20;

    private static final String SOME_CLIENT = "gatehouse-matrix-client";

    private final Replayer replayer;
    private final List<SentCell> cells;

    /** Takes cells that needed their tokens, the most promising first. */
    TokenChecks(Replayer replayer, List<SentCell> cells) {
        this.replayer = replayer;
        this.cells = cells;
    }

    List<CheckResult> run() {
        List<SentCell> withJwts = cells.stream()
                .filter(cell -> !CallerParts.of(cell.signedIn()).opaque())
                .toList();
        if (withJwts.isEmpty()) {
            return untried("the tokens are opaque, so their issuer judges them");
        }
        SentCell first = withJwts.get(0);
        TestIssuer issuer = replayer.issuerOf(first.signedIn()).issuer();
        int introspections = issuer.calls(TestIssuer.Endpoint.INTROSPECTION);
        // A token that the app has not seen, or a cache would hide the introspection.
        replayer.withToken(
                first,
                replayer.token(first.signedIn().claim("jti", UUID.randomUUID().toString())));
        if (issuer.calls(TestIssuer.Endpoint.INTROSPECTION) > introspections) {
            return untried("the app introspects the tokens, so their issuer judges them");
        }
        return List.of(
                attempt(AppCheck.NO_EXPIRY, withJwts, caller -> mint(caller.withoutClaim("exp"))),
                attempt(AppCheck.RECENTLY_EXPIRED, withJwts, caller -> mint(caller.lifetime(Duration.ofMinutes(-15)))),
                attempt(AppCheck.ID_TOKEN, withJwts, this::idToken),
                attempt(AppCheck.HMAC_CONFUSION, withJwts, this::signedWithPublicKey));
    }

    /** A 403 shows that the token was taken and lacks rights here, so the search goes on to other endpoints. */
    private CheckResult attempt(AppCheck check, List<SentCell> candidates, Function<Caller, List<IssuedToken>> forge) {
        Map<Caller, List<IssuedToken>> forged = new HashMap<>();
        CheckResult result = CheckResult.untried(check, "it does not apply to these tokens, or no answer was clear");
        Map<Boolean, Set<String>> triedBySafety = Map.of(true, new HashSet<>(), false, new HashSet<>());
        for (SentCell candidate : candidates) {
            List<IssuedToken> tokens = forged.computeIfAbsent(candidate.signedIn(), forge);
            Set<String> tried =
                    Objects.requireNonNull(triedBySafety.get(candidate.request().isSafe()));
            boolean wanted = !tokens.isEmpty()
                    && tried.size() < MOST_ENDPOINTS
                    && tried.add(candidate.endpoint().name());
            SentCell cell = wanted ? replayer.renewed(candidate).orElse(null) : null;
            if (cell == null) {
                continue;
            }
            boolean turnedAwayAtOnce = true;
            for (IssuedToken token : tokens) {
                Trial trial = replayer.withToken(cell, token);
                Outcome outcome = trial.seen().outcome();
                if (outcome.isAllowed() && replayer.isStillClosed(cell)) {
                    return CheckResult.of(check, true, cell.endpoint(), trial.seen());
                }
                if (trial.wasKeptOut()) {
                    result = CheckResult.of(check, false, cell.endpoint(), trial.seen());
                }
                turnedAwayAtOnce &= trial.wasKeptOut() && outcome != Outcome.FORBIDDEN && outcome != Outcome.DENIED;
            }
            if (turnedAwayAtOnce) {
                break;
            }
        }
        return result;
    }

    private List<IssuedToken> mint(Caller caller) {
        return List.of(replayer.token(caller));
    }

    /** An ID token is addressed to the client, has no scopes, and bears its provider's mark. */
    private List<IssuedToken> idToken(Caller caller) {
        CallerParts parts = CallerParts.of(caller);
        JWSObject access = parse(replayer.token(caller));
        if (parts.isMachine() || access == null || hasSharedSecret(access)) {
            return List.of();
        }
        Map<String, Object> claims = access.getPayload().toJSONObject();
        Caller id = caller.audience(Objects.requireNonNullElse(parts.clientId(), SOME_CLIENT))
                .claim("aud", Objects.requireNonNullElse(parts.clientId(), SOME_CLIENT))
                .claim("nonce", UUID.randomUUID().toString())
                .claim("at_hash", "AAAAAAAAAAAAAAAAAAAAAA")
                .header("typ", "JWT");
        for (String accessOnly : List.of("scope", "scp", "client_id", "cid")) {
            id = id.withoutClaim(accessOnly);
        }
        if ("Bearer".equals(claims.get("typ"))) {
            id = id.claim("typ", "ID");
        }
        return mint(claims.containsKey("token_use") ? id.claim("token_use", "id") : id);
    }

    /** An app may hold the key as text or as bytes, so each form is tried. */
    private List<IssuedToken> signedWithPublicKey(Caller caller) {
        IssuedToken sound = replayer.token(caller);
        JWSObject jws = parse(sound);
        if (jws == null || sound.isBound() || hasSharedSecret(jws)) {
            return List.of();
        }
        String pem = replayer.issuerOf(caller).issuer().publicKeyPem();
        byte[] der = Base64.getMimeDecoder().decode(pem.replaceAll("-----[A-Z ]+-----", ""));
        JWSHeader header = new JWSHeader.Builder(JWSAlgorithm.HS256)
                .type(jws.getHeader().getType())
                .keyID(jws.getHeader().getKeyID())
                .build();
        List<IssuedToken> forged = new ArrayList<>();
        for (byte[] secret : List.of(der, pem.getBytes(StandardCharsets.US_ASCII))) {
            JWSObject token = new JWSObject(header, jws.getPayload());
            try {
                token.sign(new MACSigner(secret));
            } catch (JOSEException e) {
                throw new IllegalStateException("This JVM cannot sign with HS256", e);
            }
            forged.add(replayer.likeMinted(new IssuedToken(token.serialize(), caller, null, Clock.systemUTC())));
        }
        return forged;
    }

    /** An app that shares a secret with its issuer, or signs its own tokens, knows no public key and no ID token. */
    private static boolean hasSharedSecret(JWSObject token) {
        return JWSAlgorithm.Family.HMAC_SHA.contains(token.getHeader().getAlgorithm());
    }

    /** Returns null for a token that is encrypted. */
    private static @Nullable JWSObject parse(IssuedToken token) {
        try {
            return JWSObject.parse(token.token());
        } catch (ParseException notSigned) {
            return null;
        }
    }

    private static List<CheckResult> untried(String why) {
        return ALL.stream().map(check -> CheckResult.untried(check, why)).toList();
    }
}
