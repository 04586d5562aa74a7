package dev.gatehouse.examples.login;

import static org.mockito.BDDMockito.given;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.jsonPath;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Import;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.MockMvc;

/** A mocked decoder bean still takes the real one's place. */
@WebMvcTest(ApiController.class)
@Import(SecurityConfig.class)
class MockedDecoderTest {
    @MockitoBean
    JwtDecoder decoder;

    @Test
    void theMockDecidesWhoCalls(@Autowired MockMvc mvc) throws Exception {
        given(decoder.decode("any-text"))
                .willReturn(Jwt.withTokenValue("any-text")
                        .header("alg", "none")
                        .subject("alice")
                        .build());

        mvc.perform(get("/api/me").header("Authorization", "Bearer any-text"))
                .andExpect(jsonPath("$.name").value("alice"));
    }
}
