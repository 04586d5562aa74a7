package dev.gatehouse.examples.posts;

import jakarta.persistence.AttributeOverride;
import jakarta.persistence.Column;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;

@Entity
class Draft {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private long id;

    private String title;
    private String content;

    @Embedded
    @AttributeOverride(name = "issuer", column = @Column(name = "author_issuer", updatable = false))
    @AttributeOverride(name = "subject", column = @Column(name = "author_subject", updatable = false))
    private Author author;

    @SuppressWarnings("NullAway.Init") // JPA fills the fields.
    protected Draft() {}

    Draft(String title, String content, Author author) {
        this.title = title;
        this.content = content;
        this.author = author;
    }

    void edit(String title, String content) {
        this.title = title;
        this.content = content;
    }

    DraftView view() {
        return new DraftView(id, title, content, author);
    }
}
