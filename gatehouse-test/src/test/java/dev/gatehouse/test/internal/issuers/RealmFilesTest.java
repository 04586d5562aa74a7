package dev.gatehouse.test.internal.issuers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jwt.SignedJWT;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import java.text.ParseException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.context.support.GenericApplicationContext;

class RealmFilesTest {
    private static final String MINIMAL = "file:../gatehouse-issuer/src/test/resources/realms/minimal.json";

    private final GenericApplicationContext context = new GenericApplicationContext();

    @Test
    void aRealmThatNoIssuerNamesIsAnError() {
        RealmFiles files = new RealmFiles(List.of(MINIMAL), context);
        files.applyTo(TestIssuer.builder().issuerUri("https://login.example.com/realms/other"));

        assertThatIllegalStateException()
                .isThrownBy(files::requireAllApplied)
                .withMessageContaining("ends in /realms/minimal");
    }

    @Test
    void anAppWithoutTheStarterTakesTheRealmInPlaceOfItsOwnAudience() throws ParseException {
        TestIssuer.Builder builder = TestIssuer.builder().algorithm("ES256").audience("posts-api");
        new RealmFiles(List.of(MINIMAL), context).applyTo(builder);

        try (TestIssuer issuer = builder.start()) {
            assertThat(SignedJWT.parse(issuer.issue(Caller.client("batch")))
                            .getJWTClaimsSet()
                            .getAudience())
                    .containsExactly("account");
        }
    }

    @Test
    void aMissingFileIsNamed() {
        assertThatThrownBy(() -> new RealmFiles(List.of("classpath:none.json"), context))
                .hasMessageContainingAll("classpath:none.json", "gatehouse.test.realm");
    }
}
