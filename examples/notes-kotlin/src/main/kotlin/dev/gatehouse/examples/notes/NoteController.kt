package dev.gatehouse.examples.notes

import kotlinx.coroutines.flow.Flow
import org.springframework.http.HttpStatus
import org.springframework.security.access.prepost.PreAuthorize
import org.springframework.security.core.Authentication
import org.springframework.web.bind.annotation.DeleteMapping
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.PostMapping
import org.springframework.web.bind.annotation.RequestBody
import org.springframework.web.bind.annotation.ResponseStatus
import org.springframework.web.bind.annotation.RestController

data class NewNote(val text: String)

@RestController
class NoteController(private val notes: NoteService) {

    @GetMapping("/notes") fun all(): Flow<Note> = notes.all()

    @PostMapping("/notes")
    @ResponseStatus(HttpStatus.CREATED)
    suspend fun add(@RequestBody note: NewNote, caller: Authentication): Note =
        notes.add(Note(caller.name, note.text))

    @DeleteMapping("/notes")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    suspend fun clear() = notes.clear()

    @GetMapping("/me")
    @PreAuthorize("hasAuthority('SCOPE_profile')")
    suspend fun me(caller: Authentication): String = caller.name
}
