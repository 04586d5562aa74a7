package dev.gatehouse.spring.internal.testsupport;

import java.net.URI;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** As a bean, replaces where each issuer's keys and introspection replies come from, and nothing else. */
@FunctionalInterface
public interface IssuerOverride {

    /** Called once per issuer, in the configured order, before any production secret or key file is read. */
    Sources standInFor(ConfiguredIssuer issuer);

    /** Returns whether a token that the replacements refuse may be one of the issuers as they are configured. */
    default boolean mayBeTheAppsOwn(String token) {
        return false;
    }

    /** Returns whether a test may call this address of a configured issuer. */
    default boolean mayCall(String address) {
        return false;
    }

    /** Returns null unless the bean is a test's mock. For a mock, returns whether it has been told what to answer. */
    default @Nullable BooleanSupplier stubbingOf(Object bean) {
        return null;
    }

    /**
     * What is used instead. Every tenant of the issuer shares it.
     *
     * @param jwkSetUri replaces discovery, a key set address and a PEM key
     * @param secret replaces the HMAC secret, as text; null unless the issuer uses one
     * @param introspectionUri replaces the introspection endpoint; it must accept any client credentials
     * @param decryptionKey replaces the decryption key, as a private JWK; null unless the issuer has one
     */
    record Sources(
            URI jwkSetUri,
            @Nullable String secret,
            URI introspectionUri,
            @Nullable String decryptionKey) {
        @Override
        public String toString() {
            return "Sources[" + jwkSetUri + "]";
        }
    }
}
