package dev.gatehouse.examples.quickstart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.jwt;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.header;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.jsonPath;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.CallerSource;
import dev.gatehouse.test.Tokens;
import dev.gatehouse.test.WithJwt;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Import;
import org.springframework.security.core.Authentication;
import org.springframework.test.web.servlet.MockMvc;

@WebMvcTest
@Import(SecurityConfig.class)
class MessageSliceTest {
    @Autowired
    MockMvc mvc;

    @Test
    void onlyThePublicMessageNeedsNoToken() throws Exception {
        mvc.perform(get("/api/public")).andExpect(status().isOk());
        mvc.perform(get("/api/private")).andExpect(status().isUnauthorized());
    }

    @Test
    @WithJwt(subject = "alice", scopes = "read:messages")
    void readersMayRead() throws Exception {
        mvc.perform(get("/api/private-scoped"))
                .andExpect(status().isOk())
                .andExpect(jsonPath("$.message").value("alice may read messages."));
    }

    @Test
    @WithJwt(subject = "bob")
    void othersMayNot() throws Exception {
        mvc.perform(get("/api/private")).andExpect(status().isOk());
        mvc.perform(get("/api/private-scoped")).andExpect(status().isForbidden());
    }

    @Test
    @WithJwt(flaw = Flaw.WRONG_AUDIENCE)
    void theAppsOwnAudienceValidatorRuns() throws Exception {
        mvc.perform(get("/api/private"))
                .andExpect(status().isUnauthorized())
                .andExpect(header().string("WWW-Authenticate", containsString("meant for another API")));
    }

    @Test
    void aMockedTokenSkipsThatValidator() throws Exception {
        mvc.perform(get("/api/private").with(jwt().jwt(token -> token.audience(List.of("another-api")))))
                .andExpect(status().isOk());
    }

    @ParameterizedTest
    @EnumSource(Flaw.class)
    void everyFlawIsRefused(Flaw flaw, @Autowired Tokens tokens) throws Exception {
        Caller alice = Caller.user("alice").scopes("read:messages");
        mvc.perform(get("/api/private").headers(tokens.bearer(alice.flaw(flaw))))
                .andExpect(status().isUnauthorized());
    }

    @ParameterizedTest
    @CallerSource({@WithJwt("callers/alice.json"), @WithJwt(client = "batch", scopes = "read:messages")})
    void usersAndMachinesAreNamed(Authentication caller) throws Exception {
        mvc.perform(get("/api/private-scoped"))
                .andExpect(jsonPath("$.message").value(caller.getName() + " may read messages."));
    }

    static Stream<Caller> nonReaders() {
        return Stream.of(Caller.user("bob"), Caller.client("batch").scopes("write:messages"));
    }

    @ParameterizedTest
    @MethodSource("nonReaders")
    @CallerSource
    void nonReadersAreForbidden(Caller caller, Authentication authentication) throws Exception {
        assertThat(authentication.getAuthorities())
                .noneMatch(held -> "SCOPE_read:messages".equals(held.getAuthority()));
        mvc.perform(get("/api/private-scoped")).andExpect(status().isForbidden());
    }
}
