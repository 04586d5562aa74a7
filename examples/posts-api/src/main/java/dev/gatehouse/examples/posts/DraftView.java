package dev.gatehouse.examples.posts;

/** A draft as the API shows it. */
record DraftView(long id, String title, String content, Author author) {}
