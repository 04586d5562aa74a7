package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.HMAC;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TokenFormTest extends VerifierFixture {

    TokenFormTest() {
        main.secret = Signer.SECRET;
    }

    @Test
    void aGoodTokenGivesItsCaller() {
        String text = HMAC.sign(claims("scope", "a b", "scp", List.of("b", "c"), "nothing", null));
        VerifiedToken token = accepted(text);
        assertThat(token.name()).isEqualTo("alice");
        assertThat(token.authorities()).containsExactly("SCOPE_a", "SCOPE_b", "SCOPE_c");
        assertThat(token.header()).isEqualTo(Map.of("alg", "HS256"));
        assertThat(token.claims()).containsEntry("aud", "api");
        assertThat(token.text()).isEqualTo(text);
        assertThat(token.wasIntrospected()).isFalse();
        assertThat(token).hasToString("VerifiedToken[\"alice\" from main]");
        assertThat(token.view(Object.class, it -> new Object())).isSameAs(token.view(Object.class, it -> new Object()));
    }

    @ParameterizedTest
    @CsvSource({
        "JWT, ok",
        "jwt, ok",
        "at+jwt, ok",
        "application/at+JWT, ok",
        "application/jwt, ok",
        "logout+jwt, wrong_token_type",
        "dpop+jwt, wrong_token_type",
        "secevent+jwt, wrong_token_type",
        "'', wrong_token_type"
    })
    void theHeaderTypeMustBeAnAccessTokens(String type, String expected) {
        assertThat(outcome(HMAC.sign(claims(), "typ", type))).isEqualTo(expected);
    }

    @Test
    void anIssuerCanBeHeldToRfc9068sType() {
        main.requireAtJwt = true;
        assertThat(outcome(HMAC.sign(claims(), "typ", "application/at+jwt"))).isEqualTo("ok");
        assertThat(outcome(HMAC.sign(claims(), "typ", "JWT"))).isEqualTo("wrong_token_type");
        assertThat(outcome(HMAC.sign(claims()))).isEqualTo("wrong_token_type");
    }

    @Test
    void headersThatCannotBeUnderstoodAreRefused() {
        assertThat(outcome(HMAC.sign(claims(), "crit", List.of("b64")))).isEqualTo("critical_header_unsupported");
        assertThat(outcome(HMAC.sign(claims(), "crit", List.of()))).isEqualTo("critical_header_unsupported");
        assertThat(outcome(HMAC.sign(claims(), "typ", 1))).isEqualTo("token_malformed");
        assertThat(outcome(HMAC.sign(claims(), "kid", 1))).isEqualTo("token_malformed");
        assertThat(outcome(HMAC.sign(claims(), "alg", null))).isEqualTo("token_malformed");
        assertThat(outcome(HMAC.sign(claims(), "alg", "hs256"))).isEqualTo("algorithm_not_allowed");
    }

    @Test
    void anUnsignedTokenIsRefusedHoweverItSaysSo() {
        String signed = HMAC.sign(claims());
        assertThat(outcome(signed.substring(0, signed.lastIndexOf('.') + 1))).isEqualTo("token_unsigned");
        assertThat(outcome(HMAC.sign(claims(), "alg", "none"))).isEqualTo("token_unsigned");
        assertThat(outcome(HMAC.sign(claims(), "alg", "nOnE"))).isEqualTo("token_unsigned");
    }

    @Test
    void aSignatureHasOneSpelling() {
        String token = HMAC.sign(claims());
        assertThat(outcome(token)).isEqualTo("ok");
        String spareBitSet = token.substring(0, token.length() - 1) + (char) (token.charAt(token.length() - 1) + 1);
        assertThat(List.of(spareBitSet, token + "=", token + "!", token + " ", " " + token, "\n" + token, ""))
                .allSatisfy(text -> assertThat(outcome(text)).isEqualTo("token_malformed"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "[]", "[[\"iss\",\"x\"]]", "\"x\"", "{", "{'a':1}", "{\"a\":1,\"a\":2}", "{} x"})
    void thePayloadMustBeOneJsonObject(String payload) {
        assertThat(refusal(HMAC.signText(payload))).startsWith("token_malformed: the payload is not");
    }

    @Test
    void nullsAreLeftOutAndTheRestCannotBeChanged() {
        String payload =
                JSONObjectUtils.toJSONString(claims()).replace("}", ",\"a\":null,\"b\":[null,true,1.5,{\"c\":[]}]}");
        Map<String, Object> claims = accepted(HMAC.signText(payload)).claims();
        assertThat(claims)
                .doesNotContainKey("a")
                .containsEntry("b", List.of(true, 1.5, Map.of("c", List.of())))
                .isUnmodifiable();
        assertThat((List<?>) claims.get("b")).isUnmodifiable();
    }

    @Test
    void nestingIsBoundedAt32Levels() {
        for (String[] pair : List.of(new String[] {"[", "]"}, new String[] {"{\"a\":", "}"})) {
            IntFunction<String> nested = depth -> HMAC.signText(JSONObjectUtils.toJSONString(claims())
                    .replace("}", ",\"deep\":" + pair[0].repeat(depth - 1) + "1" + pair[1].repeat(depth - 1) + "}"));
            assertThat(outcome(nested.apply(32))).isEqualTo("ok");
            assertThat(refusal(nested.apply(33))).contains("nested more than 32 levels");
            assertThat(outcome(nested.apply(2000))).isEqualTo("token_malformed");
        }
    }

    @Test
    void theSizeLimitIsExact() {
        String token = HMAC.sign(claims());
        settings.maxTokenBytes = token.length();
        assertThat(outcome(token)).isEqualTo("ok");
        assertThat(outcome(token + "A")).isEqualTo("token_too_large");
    }

    @Test
    void textThatIsNoJwtIsMalformedWhereNoIssuerIntrospects() {
        assertThat(refusal("opaque-token"))
                .isEqualTo("token_malformed: the token is not a JWT, and no issuer takes opaque tokens");
        assertThat(refusal("eyJhbGci.x")).contains("starts like a JWT");
    }

    @Test
    void theIssuerMustMatchExactly() {
        assertThat(refusal(HMAC.sign(claims("iss", ISS + "/"))))
                .isEqualTo(
                        "issuer_unknown: iss: expected \"%s\", got \"%s/\" (differs only by a trailing slash)",
                        ISS, ISS);
        assertThat(refusal(HMAC.sign(claims("iss", null)))).endsWith("got none");
        assertThat(outcome(HMAC.sign(claims("iss", List.of(ISS))))).isEqualTo("issuer_unknown");
    }
}
