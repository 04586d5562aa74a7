package dev.gatehouse.examples.notes

import org.springframework.security.access.prepost.PreAuthorize
import org.springframework.stereotype.Repository

data class Note(val author: String, val text: String)

/** Keeps the latest notes in memory. It stands for a store whose calls block. */
@Repository
class NoteStore {
    private val notes = ArrayDeque<Note>()

    @Synchronized fun all(): List<Note> = notes.toList()

    @PreAuthorize("hasRole('author')")
    suspend fun add(note: Note): Note =
        synchronized(this) {
            if (notes.size == MAX_NOTES) notes.removeFirst()
            notes.addLast(note)
            note
        }

    @PreAuthorize("hasRole('moderator')") suspend fun clear() = synchronized(this) { notes.clear() }

    private companion object {
        const val MAX_NOTES = 100
    }
}
