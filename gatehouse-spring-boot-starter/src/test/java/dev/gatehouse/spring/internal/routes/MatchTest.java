package dev.gatehouse.spring.internal.routes;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatchTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /**            | GET /a/b        | true
            /a/**          | /a              | true
            /a/{*rest}     | /a/**           | true
            /a/*           | /a/{id}         | true
            /a/{id}        | /a/{n:[0-9]+}   | true
            /a/*.json      | /a/b.json       | true
            /a/{n:[0-9]+}  | /a/7            | true
            /**/b          | /a/b            | true
            /**/b          | /a/c            | false
            get /a         | HEAD /a         | true
            HEAD /a        | GET /a          | false
            GET /a/**      | /a/b            | false
            /a/*           | /a/**           | false
            /a/*           | /a/b/c          | false
            /a/{n:[0-9]+}  | /a/{id}         | false
            /a/{id}        | /a/             | false
            /a/b           | /a/*            | false
            """)
    void anEarlierMatchHidesALaterOneOnlyIfItTakesAllItsRequests(String earlier, String later, boolean hides) {
        assertThat(Match.parse(earlier).hides(Match.parse(later))).isEqualTo(hides);
    }
}
