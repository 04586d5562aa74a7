package dev.gatehouse.examples.notes

import dev.gatehouse.test.WithJwt
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.springframework.beans.factory.annotation.Autowired
import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest
import org.springframework.context.annotation.Import
import org.springframework.test.web.reactive.server.WebTestClient
import org.springframework.web.bind.annotation.PostMapping
import org.springframework.web.bind.annotation.RestController

/** The test's caller reaches the test's own coroutines, and does not hide a handler's mistake. */
@WebFluxTest(LostCallerTest.Careless::class)
@Import(LostCallerTest.Careless::class, NoteService::class, NoteStore::class)
class LostCallerTest(@Autowired private val notes: NoteService) {

    /** A new coroutine does not inherit the request's context, which holds the caller. */
    @RestController
    class Careless(private val notes: NoteService) {
        @PostMapping("/careless")
        fun add() = runBlocking(Dispatchers.IO) { notes.add(Note("alice", "Hello")) }
    }

    @Test
    @WithJwt(subject = "alice", roles = ["author"])
    fun `a handler that loses its caller is refused, as in production`(
        @Autowired client: WebTestClient
    ) {
        client.post().uri("/careless").exchange().expectStatus().isForbidden

        assertThat(runBlocking { notes.add(Note("alice", "Hello")) }.author).isEqualTo("alice")
    }
}
