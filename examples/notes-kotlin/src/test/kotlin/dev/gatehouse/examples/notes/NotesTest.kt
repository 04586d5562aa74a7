package dev.gatehouse.examples.notes

import dev.gatehouse.issuer.Caller
import dev.gatehouse.test.AccessMatrix
import dev.gatehouse.test.WithJwt
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.TestFactory
import org.junit.jupiter.api.assertThrows
import org.springframework.beans.factory.annotation.Autowired
import org.springframework.boot.test.context.SpringBootTest
import org.springframework.boot.webtestclient.autoconfigure.AutoConfigureWebTestClient
import org.springframework.security.access.AccessDeniedException
import org.springframework.test.web.reactive.server.WebTestClient
import org.springframework.test.web.reactive.server.expectBody

@SpringBootTest
@AutoConfigureWebTestClient
class NotesTest(@Autowired private val notes: NoteService) {

    @Test
    @WithJwt(subject = "alice", roles = ["author"])
    fun `an author adds a note`(@Autowired client: WebTestClient) {
        val response = client.post().uri("/notes").bodyValue(NewNote("Hello")).exchange()

        response.expectStatus().isCreated.expectBody<Note>().isEqualTo(Note("alice", "Hello"))
    }

    @Test
    @WithJwt(subject = "alice", roles = ["author"])
    fun `the caller follows a service to another dispatcher`(): Unit = runBlocking {
        assertThat(notes.add(Note("alice", "Hello")).text).isEqualTo("Hello")
        assertThrows<AccessDeniedException> { notes.clear() }
    }

    @TestFactory
    fun access(@Autowired matrix: AccessMatrix) =
        matrix
            .caller("user", Caller.user("uma").scopes("profile"))
            .caller("author", Caller.user("alice").roles("author"))
            .caller("moderator", Caller.user("max").roles("moderator"))
            .verify("access.md")
}
