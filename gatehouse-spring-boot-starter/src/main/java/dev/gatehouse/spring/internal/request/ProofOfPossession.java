package dev.gatehouse.spring.internal.request;

import com.nimbusds.jose.util.Base64URL;
import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.VerifiedToken;
import dev.gatehouse.core.internal.issuer.IssuerSettings;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.Text;
import dev.gatehouse.core.internal.token.Json;
import dev.gatehouse.spring.internal.store.Store;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks that the sender of a bound token holds its key: DPoP (RFC 9449) and client certificates (RFC 8705). */
public final class ProofOfPossession {
    private static final String KEY_THUMBPRINT = "jkt";
    private static final String CERTIFICATE_THUMBPRINT = "x5t#S256";

    private final DpopProofs proofs;

    public ProofOfPossession(Clock clock, Store store) {
        this.proofs = new DpopProofs(clock, store);
    }

    public void check(VerifiedToken token, PresentedToken presented, RequestView request) {
        String issuer = token.issuer().name();
        Map<?, ?> binding = binding(token);
        String key = Json.string(binding, KEY_THUMBPRINT);
        String certificate = Json.string(binding, CERTIFICATE_THUMBPRINT);
        if (certificate != null) {
            checkCertificate(certificate, request.clientCertificate(), issuer);
        }
        IssuerSettings.Dpop mode = token.issuer().dpop();
        if (!presented.dpop()) {
            if (key != null || mode == IssuerSettings.Dpop.REQUIRED) {
                throw new BadTokenException(
                        RefusalCode.PROOF_REQUIRED,
                        issuer,
                        (key != null ? "the token is bound to a key" : "the issuer requires DPoP")
                                + ", and it came as plain Bearer");
            }
        } else if (mode == IssuerSettings.Dpop.OFF) {
            throw new BadTokenException(
                    RefusalCode.DPOP_PROOF_INVALID, issuer, "DPoP is off for this issuer; set dpop: allowed");
        } else if (key == null) {
            throw new BadTokenException(
                    RefusalCode.BINDING_MISMATCH, issuer, "the token came as DPoP, and has no cnf.jkt");
        } else {
            proofs.check(request, token, key);
        }
    }

    /** For a token that came with no request, and so with no proof. */
    public static void requireUnbound(VerifiedToken token) {
        if (!binding(token).isEmpty() || token.issuer().dpop() == IssuerSettings.Dpop.REQUIRED) {
            throw new BadTokenException(
                    RefusalCode.PROOF_REQUIRED,
                    token.issuer().name(),
                    "the token needs a proof, which only a request can carry");
        }
    }

    private static Map<?, ?> binding(VerifiedToken token) {
        Object confirmation = token.claims().get("cnf");
        if (confirmation == null) {
            return Map.of();
        }
        if (confirmation instanceof Map<?, ?> members
                && (members.get(KEY_THUMBPRINT) instanceof String
                        || members.get(CERTIFICATE_THUMBPRINT) instanceof String)) {
            return members;
        }
        throw new BadTokenException(
                RefusalCode.PROOF_REQUIRED,
                token.issuer().name(),
                "the token is bound by a cnf that is neither jkt nor x5t#S256");
    }

    private static void checkCertificate(String expected, @Nullable X509Certificate presented, String issuer) {
        if (presented == null) {
            throw new BadTokenException(
                    RefusalCode.PROOF_REQUIRED,
                    issuer,
                    "the token is bound to a client certificate, and the connection has none");
        }
        String actual;
        try {
            actual = sha256(presented.getEncoded());
        } catch (CertificateEncodingException e) {
            throw new BadTokenException(RefusalCode.BINDING_MISMATCH, issuer, "the client certificate cannot be read");
        }
        if (!expected.equals(actual)) {
            throw new BadTokenException(
                    RefusalCode.BINDING_MISMATCH,
                    issuer,
                    "certificate thumbprint: " + Text.mismatch(List.of(expected), List.of(actual)));
        }
    }

    static String sha256(byte[] bytes) {
        try {
            return Base64URL.encode(MessageDigest.getInstance("SHA-256").digest(bytes))
                    .toString();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JVM has SHA-256", e);
        }
    }
}
