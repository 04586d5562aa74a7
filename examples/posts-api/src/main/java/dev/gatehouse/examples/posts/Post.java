package dev.gatehouse.examples.posts;

import jakarta.persistence.AttributeOverride;
import jakarta.persistence.Column;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Version;

@Entity
class Post {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private long id;

    @Version
    private long version;

    private String title;
    private String content;

    @Embedded
    @AttributeOverride(name = "issuer", column = @Column(name = "created_by_issuer", updatable = false))
    @AttributeOverride(name = "subject", column = @Column(name = "created_by_subject", updatable = false))
    private Author createdBy;

    @Embedded
    @AttributeOverride(name = "issuer", column = @Column(name = "changed_by_issuer"))
    @AttributeOverride(name = "subject", column = @Column(name = "changed_by_subject"))
    private Author changedBy;

    @SuppressWarnings("NullAway.Init") // JPA fills the fields.
    protected Post() {}

    Post(String title, String content, Author author) {
        this.title = title;
        this.content = content;
        this.createdBy = author;
        this.changedBy = author;
    }

    long version() {
        return version;
    }

    void edit(String title, String content, Author editor) {
        this.title = title;
        this.content = content;
        this.changedBy = editor;
    }

    PostView view() {
        return new PostView(id, version, title, content, createdBy, changedBy);
    }
}
