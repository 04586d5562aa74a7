package dev.gatehouse.test.internal.matrix.values;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextValuesTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "email",
                "contactEmail",
                "email_address",
                "recipients",
                "callbackUrl",
                "redirect_uri",
                "webhook",
                "host",
                "smtpServer",
                "domain",
                "ipAddress",
                "hostName",
                "smtpHostName",
                "remoteAddress"
            })
    void everyValueForAnAddressIsOneThatReachesNobody(String name) {
        assertThat(TextValues.candidates(Input.text(name), "abcdefghij"))
                .isNotEmpty()
                .allMatch(text ->
                        text.matches("[^/]*\\.(invalid|test)|https?://example\\.(invalid|test)/\\w+|127\\.0\\.0\\.1"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"https://[a-z]+\\.com", "\\w+@acme\\.org", "[a-z]{3}\\.de", "10\\.\\d\\.\\d\\.\\d", "fe80::\\d"})
    void aPatternThatOnlyRealAddressesMatchGetsNoValue(String regex) {
        assertThat(TextValues.matches(regex, "seed")).isEmpty();
    }

    @Test
    void matchesOfAPatternRepeatForOneSeed() {
        String regex = "^[A-Z]{2}\\d{2}(-[a-z]+)?$";

        assertThat(TextValues.matches(regex, "seed").toList())
                .isNotEmpty()
                .allMatch(text -> text.matches(regex))
                .isEqualTo(TextValues.matches(regex, "seed").toList())
                .isNotEqualTo(TextValues.matches(regex, "other").toList());
    }
}
