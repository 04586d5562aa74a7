package dev.gatehouse.core.internal.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where an issuer's reply may send the next call. Nothing is called here. */
class DowngradeTest {
    private static final URI SECURE = URI.create("https://issuer.example.com/a/b");

    @ParameterizedTest
    @CsvSource({
        "302, /keys, 1, https://issuer.example.com/keys",
        "308, https://cdn.example.com/k, 3, https://cdn.example.com/k",
        "302, http://issuer.example.com/keys, 3, ",
        "302, /keys, 0, ",
        "200, /keys, 3, "
    })
    void aRedirectIsFollowedOnlyToHttpsAndOnlySoOften(int status, String location, int left, URI expected) {
        HttpHeaders headers = HttpHeaders.of(Map.of("Location", List.of(location)), (name, value) -> true);
        assertThat(IssuerClient.redirect(SECURE, status, headers, left)).isEqualTo(Optional.ofNullable(expected));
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
