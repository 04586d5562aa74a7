package dev.gatehouse.spring.internal.request;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** For browsers that send no {@code Sec-Fetch-Site}, as on plain http and on WebSocket handshakes. */
class CrossOriginCheckTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            https://api.example.com/a?b=c,  https://api.example.com,           ,      true
            https://api.example.com:443/a,  https://API.example.com,           ,      true
            http://api.example.com/a,       https://api.example.com,           ,      true
            http://[::1]:8080/a,            http://[::1]:8080,                 ,      true
            https://api.example.com/a,      http://api.example.com,            ,      false
            https://api.example.com/a,      https://api.example.com:8443,      ,      false
            http://[::1]:8080/a,            http://[::1]:8081,                 ,      false
            https://api.example.com/a,      https://www.example.com,           ,      false
            https://api.example.com/a,      https://api.example.com.other.org, ,      false
            https://api.example.com/a,      '',                                ,      false
            https://api.example.com/a,      null,                              true,  false
            https://api.example.com/a,      https://app.example.com,           false, false
            https://api.example.com/a,      https://app.example.com,           true,  true
            """)
    void theOriginMustBeTheAppsOwnOrOneThatMaySendCredentials(
            String url, String origin, String corsCredentials, boolean allowed) {
        Map<String, String> response = corsCredentials == null
                ? Map.of()
                : Map.of("Access-Control-Allow-Origin", origin, "Access-Control-Allow-Credentials", corsCredentials);

        assertThat(CrossOriginCheck.objectionTo(new SentRequest("POST", url, List.of("Origin: " + origin), response))
                        == null)
                .isEqualTo(allowed);
    }
}
