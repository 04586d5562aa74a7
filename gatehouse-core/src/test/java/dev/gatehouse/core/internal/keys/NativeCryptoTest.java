package dev.gatehouse.core.internal.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.internal.LogLines;
import java.security.Security;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class NativeCryptoTest {

    /** Stands for the provider on a machine where its native library does not load. */
    public static final class Unloadable {
        public static final java.security.Provider INSTANCE = Security.getProviders()[0];

        private Unloadable() {}

        public static void assertHealthy() {
            Objects.requireNonNull(System.getProperty("no.such.library"), "wrong architecture");
        }
    }

    @Test
    void aProviderThatDoesNotLoadIsLoggedAndLeftOut() {
        boolean expected = Boolean.getBoolean("accp.expected");
        assertThat(NativeCrypto.isInUse()).isEqualTo(expected);
        try (LogLines log = new LogLines("dev.gatehouse.keys")) {
            assertThat(NativeCrypto.load("not.on.the.ClassPath")).isNull();
            assertThat(log.lines).isEmpty();
            assertThat(NativeCrypto.load(Unloadable.class.getName())).isNull();
            assertThat(log.lines).singleElement().asString().contains("the JDK verifies", "wrong architecture");
        }
        assertThat(Security.getProviders())
                .noneMatch(provider -> provider.getName().contains("Corretto"));
    }
}
