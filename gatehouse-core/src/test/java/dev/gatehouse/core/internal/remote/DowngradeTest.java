package dev.gatehouse.core.internal.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.net.http.HttpRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where an issuer's reply may send the next call. Nothing is called here. */
class DowngradeTest {
    private static final URI SECURE = URI.create("https://issuer.example.com/a/b");

    @ParameterizedTest
    @CsvSource({
        "https://a.example.com/, https://cdn.example.com/k, false, true",
        "https://a.example.com/, http://a.example.com/k, true, false",
        "https://a.example.com/, HTTP://127.0.0.1/k, false, false",
        "https://a.example.com/, file:///keys, true, false",
        "http://127.0.0.1/, http://127.0.0.1/k, false, true",
        "http://127.0.0.1/, http://keycloak/k, false, false",
        "http://keycloak/, http://keycloak/k, true, true"
    })
    void aRedirectNeverLeadsToAWeakerConnection(URI from, URI to, boolean allowPlainHttp, boolean followed) {
        assertThat(AddressPolicy.allowsRedirect(from, to, allowPlainHttp)).isEqualTo(followed);
    }

    @ParameterizedTest
    @CsvSource({
        "https://issuer.example.com, HTTPS://ISSUER.example.com:443/keys, true",
        "http://issuer.example.com:80, http://issuer.example.com/keys, true",
        "https://issuer.example.com, https://issuer.example.com:8443/keys, false",
        "https://issuer.example.com, http://issuer.example.com:443/keys, false",
        "https://issuer.example.com, https://issuer.example.com.example.org/keys, false"
    })
    void aBearerTokenIsForOneOrigin(URI configured, URI called, boolean sent) {
        assertThat(new BearerTokenFile(configured, () -> new byte[0]).isFor(called))
                .isEqualTo(sent);
    }

    @Test
    void aHostWithAnUnderscoreIsRefusedBecauseTheClientCannotCallIt() {
        String address = "https://auth_server:8443/keys";
        assertThatThrownBy(() -> HttpRequest.newBuilder(URI.create(address))).hasMessageContaining("unsupported URI");
        assertThatThrownBy(() -> AddressPolicy.check(address, true)).hasMessageContaining("network alias");
        assertThat(AddressPolicy.check("https://auth/key_set", false)).hasHost("auth");
    }

    @Test
    void aDocumentOverHttpsCannotListPlainHttpEvenOnLoopback() {
        assertThatThrownBy(() -> AddressPolicy.checkListed("http://127.0.0.1/keys", SECURE, false))
                .hasMessageContaining("from https to plain HTTP");
        assertThat(AddressPolicy.checkListed("http://keycloak/keys", SECURE, true))
                .hasHost("keycloak");
        assertThat(AddressPolicy.checkListed("https://cdn.example.com/keys", SECURE, false))
                .hasHost("cdn.example.com");
    }
}
