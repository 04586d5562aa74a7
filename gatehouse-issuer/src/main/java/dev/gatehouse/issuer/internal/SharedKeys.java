package dev.gatehouse.issuer.internal;

import dev.gatehouse.issuer.TestIssuer;

/** Lets the test kit pay for an RSA key once per process, not once per Spring context. */
public interface SharedKeys {

    /** Issuers with the same label and algorithm start with the same key. Each still rotates alone. */
    static void use(TestIssuer.Builder builder, String label) {
        ((SharedKeys) builder).shareKeys(label);
    }

    void shareKeys(String label);
}
