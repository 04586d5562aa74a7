package dev.gatehouse.examples.notes

import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOn
import kotlinx.coroutines.withContext
import org.springframework.stereotype.Service

/** Calls the store off the event loop. Method security finds the caller there too. */
@Service
class NoteService(private val store: NoteStore) {

    fun all(): Flow<Note> = flow { store.all().forEach { emit(it) } }.flowOn(Dispatchers.IO)

    suspend fun add(note: Note): Note = withContext(Dispatchers.IO) { store.add(note) }

    suspend fun clear() = withContext(Dispatchers.IO) { store.clear() }
}
