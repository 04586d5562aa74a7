package dev.gatehouse.core.internal.keys;

import com.nimbusds.jose.JWSVerifier;
import dev.gatehouse.core.internal.support.Failures;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyFactory;
import java.security.Provider;
import java.security.PublicKey;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Uses the Amazon Corretto Crypto Provider for RSA and EC where it loads. It is never installed JVM-wide. */
public final class NativeCrypto {
    private static final System.Logger LOG = System.getLogger("dev.gatehouse.keys");
    public static final String PROVIDER_CLASS = "com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider";
    private static final @Nullable Provider PROVIDER = load(PROVIDER_CLASS);

    private NativeCrypto() {}

    public static boolean isInUse() {
        return PROVIDER != null;
    }

    static @Nullable Provider load(String className) {
        try {
            Class<?> type = Class.forName(className);
            Provider provider = (Provider) type.getField("INSTANCE").get(null);
            type.getMethod("assertHealthy").invoke(provider);
            LOG.log(System.Logger.Level.INFO, "Verifying RSA and EC signatures with " + provider);
            return provider;
        } catch (ClassNotFoundException e) {
            return null;
        } catch (ReflectiveOperationException | LinkageError | RuntimeException e) {
            LOG.log(
                    System.Logger.Level.WARNING,
                    "The Amazon Corretto Crypto Provider is on the class path but did not load, so the JDK verifies signatures: "
                            + Objects.requireNonNullElse(e.getCause(), e));
            return null;
        }
    }

    /** Converts the key once; the provider would otherwise do it for every signature. */
    static Key translate(PublicKey key) {
        try {
            return PROVIDER == null
                    ? key
                    : KeyFactory.getInstance(key.getAlgorithm(), PROVIDER).translateKey(key);
        } catch (GeneralSecurityException | RuntimeException e) {
            throw new IllegalArgumentException("The key is not valid: " + Failures.describe(e));
        }
    }

    static JWSVerifier attach(JWSVerifier verifier) {
        verifier.getJCAContext().setProvider(PROVIDER);
        return verifier;
    }
}
