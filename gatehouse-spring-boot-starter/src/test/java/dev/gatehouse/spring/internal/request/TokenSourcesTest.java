package dev.gatehouse.spring.internal.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.spring.internal.config.TokenSourceProperties;
import dev.gatehouse.spring.internal.testsupport.TokenLocation;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.http.server.PathContainer;
import org.springframework.security.authentication.BadCredentialsException;

class TokenSourcesTest {
    private final TokenSources sources = new TokenSources(List.of(
            new TokenSourceProperties("session", null, null, false, null),
            new TokenSourceProperties(null, "X-Token", null, false, null),
            new TokenSourceProperties(null, null, "token", false, List.of("GET /events")),
            new TokenSourceProperties(null, null, null, true, null)));

    private static SentRequest request(String method, String target, String headers) {
        return new SentRequest(
                method,
                "https://api.example.com" + target,
                headers == null ? List.of() : List.of(headers.split(" & ", -1)),
                Map.of());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /a                         |                                                   |   | none
            /a                         | Authorization: bearer a & Cookie: session=b       |   | BEARER_HEADER a
            /a                         | Authorization: DPoP a                             |   | DPOP_HEADER a
            /a                         | Authorization: Bearer                             |   | 'BEARER_HEADER '
            /a                         | Authorization: Bearers a                          |   | none
            /a                         | Authorization: Basic x & Authorization: Bearer a  |   | refused
            /a                         | Authorization: Basic x & Cookie: session=b        |   | AMBIENT b
            /a                         | Cookie: session="b" & X-Token: c                  |   | AMBIENT b
            /a                         | Cookie: session="b                                |   | AMBIENT "b
            /a                         | Cookie: session="                                 |   | AMBIENT "
            /a                         | Cookie: session=b & Cookie: session=b             |   | AMBIENT b
            /a                         | Cookie: session=b & Cookie: session=c             |   | refused
            /a                         | Cookie: session= & X-Token: Bearer c              |   | AMBIENT c
            /a                         | X-Token: c                                        | r | AMBIENT c
            /events?x=y&token&token=%64 |                                                  |   | QUERY d
            /events?token=d&%74oken=e  |                                                   |   | refused
            /a?token=d                 |                                                   |   | none
            /a?x=y                     |                                                   | r | AMBIENT r
            /a?x=r                     |                                                   | r | QUERY r
            /a?x=c                     | X-Token: c                                        |   | AMBIENT c
            """)
    void theFirstPlaceWithATokenDecides(String target, String headers, String resolved, String outcome) {
        PresentedToken found = sources.find(request("GET", target, headers), () -> resolved);
        assertThat(found == null ? "none" : found.flaw() != null ? "refused" : found.carrier() + " " + found.token())
                .isEqualTo(outcome);
    }

    @Test
    void aResolverThatThrowsRefusesTheRequestWithoutItsMessage() {
        PresentedToken found = sources.find(request("GET", "/a", null), () -> {
            throw new BadCredentialsException("the-token");
        });
        assertThat(found.flaw()).contains("BadCredentialsException").doesNotContain("the-token");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            POST | Authorization: Bearer a & Sec-Fetch-Site: cross-site                   | true
            POST | Authorization: DPoP a & Sec-Fetch-Site: cross-site                     | true
            POST | Cookie: session=a & Sec-Fetch-Site: cross-site                         | false
            POST | Cookie: session=a & Sec-Fetch-Site: same-site                          | false
            POST | Cookie: session=a & Sec-Fetch-Site: same-origin                        | true
            POST | Cookie: session=a                                                      | true
            GET  | Cookie: session=a & Sec-Fetch-Site: cross-site                         | true
            GET  | Cookie: session=a & Sec-Fetch-Site: cross-site & Upgrade: h2c          | true
            GET  | Cookie: session=a & Sec-Fetch-Site: cross-site & Upgrade: WebSocket    | false
            GET  | Cookie: session=a & Origin: https://other.example & Sec-WebSocket-Version: 13 | false
            """)
    void anotherSiteCanForgeOnlyWhatTheBrowserAddsByItself(String method, String headers, boolean safe) {
        SentRequest request = request(method, "/a", headers);
        assertThat(sources.find(request, () -> null).cannotBeForged(request)).isEqualTo(safe);
    }

    @Test
    void aQueryIsReadOnlyOnItsMatch() {
        assertThat(sources.locationsFor("GET", PathContainer.parsePath("/events")))
                .contains(new TokenLocation(TokenLocation.Kind.QUERY, "token"));
        assertThat(sources.locationsFor("POST", PathContainer.parsePath("/events")))
                .map(TokenLocation::kind)
                .containsExactly(TokenLocation.Kind.COOKIE, TokenLocation.Kind.HEADER, TokenLocation.Kind.RESOLVER);
    }

    @ParameterizedTest
    @CsvSource({
        ",    ,              ,  false, ,   ''",
        "a,   b,             ,  false, ,   ''",
        "a,   ,              ,  true,  ,   ''",
        "a b, ,              ,  false, ,   .cookie",
        ",    authorization, ,  false, ,   .header",
        ",    ,              a, false, ,   .match",
        "a,   ,              ,  false, '', .match",
        "a,   ,              ,  false, b,  .match"
    })
    void anEntryThatCannotWorkIsRefusedByItsKey(
            String cookie, String header, String query, boolean resolver, String match, String key) {
        List<String> matches = match == null ? null : match.lines().toList();
        assertThatThrownBy(() ->
                        new TokenSources(List.of(new TokenSourceProperties(cookie, header, query, resolver, matches))))
                .isInstanceOfSatisfying(
                        SettingException.class,
                        mistake -> assertThat(mistake.key()).isEqualTo("token-sources[0]" + key));
    }

    @Test
    void theAppsResolverIsUsedOnlyWhereAnEntryAsksForIt() {
        TokenSources cookieOnly = new TokenSources(List.of(new TokenSourceProperties("a", null, null, false, null)));
        assertThat(cookieOnly.resolverFrom(() -> "bean", "Resolver", false)).isNull();
        assertThat(sources.resolverFrom(() -> "bean", "Resolver", false)).isEqualTo("bean");
        assertThat(sources.<String>resolverFrom(() -> null, "Resolver", true)).isNull();
        assertThatThrownBy(() -> sources.resolverFrom(() -> null, "Resolver", false))
                .hasMessageContaining("no Resolver bean");
    }
}
