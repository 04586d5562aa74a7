package dev.gatehouse.test.internal.wiring;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KitArtifactCheckTest {

    @ParameterizedTest
    @CsvSource({
        "3.5.16, false, replace its dependency gatehouse-test with gatehouse-test-boot3.",
        "4.2.0, true, replace its dependency gatehouse-test-boot3 with gatehouse-test.",
        "3.4.9, true, needs Spring Boot 3.5 or later",
        "2.7.18, false, needs Spring Boot 3.5 or later"
    })
    void aMismatchNamesTheFix(String bootVersion, boolean boot3Artifact, String fix) {
        assertThatIllegalStateException()
                .isThrownBy(() -> KitArtifactCheck.check(bootVersion, boot3Artifact))
                .withMessageContaining(bootVersion)
                .withMessageContaining(fix);
    }
}
