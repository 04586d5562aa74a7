package dev.gatehouse.core.internal.issuer;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.keys.KeySource;
import dev.gatehouse.core.internal.keys.VerificationKey;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.Text;
import dev.gatehouse.core.internal.token.SignedToken;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** A JWT, not yet verified, and the one issuer that it claims to come from. */
public record IssuedJwt(SignedToken token, ResolvedIssuer resolved) {

    public Issuer issuer() {
        return resolved.issuer();
    }

    public void requireType(Set<String> accepted) {
        String type = token.type();
        if (!accepted.contains(type)) {
            throw new BadTokenException(
                    RefusalCode.WRONG_TOKEN_TYPE,
                    issuer().name(),
                    "typ header: " + Text.mismatch(accepted, List.of(type)));
        }
    }

    /** Completes with the key that signed the token. */
    public CompletableFuture<VerificationKey> checkSignature() {
        KeySource keys = resolved.keys();
        String algorithm = token.algorithm().getName();
        if (keys == null || !issuer().algorithms().contains(algorithm)) {
            throw new BadTokenException(
                    RefusalCode.ALGORITHM_NOT_ALLOWED,
                    issuer().name(),
                    keys == null
                            ? "the issuer has no keys"
                            : "alg: " + Text.mismatch(issuer().algorithms(), List.of(algorithm)));
        }
        return keys.verify(token);
    }
}
