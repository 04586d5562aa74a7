package dev.gatehouse.spring.internal.request;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.security.web.firewall.StrictHttpFirewall;
import org.springframework.security.web.server.firewall.StrictServerWebExchangeFirewall;

class HeaderValuesTest {

    @Test
    void theQuickRuleAgreesWithSpringsOnEveryCharacter() {
        for (Predicate<String> rule : List.of(
                StrictHttpFirewall.ALLOWED_HEADER_VALUES, StrictServerWebExchangeFirewall.ALLOWED_HEADER_VALUES)) {
            Predicate<String> quick = HeaderValues.quick(rule);
            assertThat(IntStream.rangeClosed(0, Character.MAX_VALUE)
                            .mapToObj(character -> "a" + (char) character + "b"))
                    .allMatch(value -> quick.test(value) == rule.test(value));
        }
    }
}
