package dev.gatehouse.examples.posts;

import java.util.Optional;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;

interface DraftRepository extends JpaRepository<Draft, Long> {
    Optional<Draft> findByIdAndAuthor(long id, Author author);

    Page<Draft> findByAuthor(Author author, Pageable page);
}
