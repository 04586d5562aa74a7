package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.HMAC;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.internal.authorities.AuthorityMapping.LetterCase;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DelimiterTest extends VerifierFixture {
    DelimiterTest() {
        main.secret = Signer.SECRET;
    }

    private void map(String claim, String delimiter) {
        rebuild();
        main.authorities = List.of(new IssuerDraft.Mapping(claim, "", LetterCase.KEEP, delimiter));
    }

    private List<String> authorities(String claim, Object value) {
        return accepted(HMAC.sign(claims(claim, value))).authorities();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
                 ; ' printer  admin '          ; printer/admin
            ' '  ; printer admin               ; printer/admin
            none ; printer admin               ; printer admin
            NONE ; ' admin'                    ; ' admin'
            ','  ; ' printer admin , ops,,'    ; printer admin/ops
            |    ; a|b.c                       ; a/b.c
            '::' ; a::b:c                      ; a/b:c
            ','  ; 'a,\u2003admin'             ; a/\u2003admin
            """)
    void aStringIsSplitAtTheDelimiterAndAnArraysItemNever(String delimiter, String value, String expected) {
        map("roles", delimiter);
        assertThat(String.join("/", authorities("roles", value))).isEqualTo(expected);
        assertThat(authorities("roles", List.of(value))).containsExactly(value);
    }

    @ParameterizedTest
    @CsvSource({"entra, roles", "okta, groups", "auth0, permissions"})
    void aPresetsOwnClaimIsWholeUnlessADelimiterIsGiven(String provider, String claim) {
        main.provider = provider;
        main.issuerUri = "urn:issuer";
        assertThat(authorities(claim, "printer admin"))
                .singleElement()
                .asString()
                .endsWith("printer admin");
        map(claim, null);
        assertThat(authorities(claim, "printer admin")).containsExactly("printer admin");
        map(claim, " ");
        assertThat(authorities(claim, "printer admin")).contains("admin");
    }

    @Test
    void splittingByDefaultIsWarnedOfOnce() {
        try (LogLines log = new LogLines("dev.gatehouse.issuers")) {
            map("roles", " ");
            authorities("roles", "a b");
            map("scope", null);
            authorities("scope", "a b");
            map("roles", null);
            authorities("roles", " a ");
            authorities("roles", List.of("a b", "c"));
            assertThat(log.lines).isEmpty();
            authorities("roles", "a b");
            authorities("roles", "c d");
            assertThat(log.lines)
                    .singleElement()
                    .asString()
                    .contains("gatehouse.issuers.main.authorities[0].delimiter");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "${UNSET}"})
    void aDelimiterThatIsMissingStopsStartUp(String delimiter) {
        map("roles", delimiter);
        assertMistake("issuers.main.authorities[0].delimiter", "none");
    }
}
