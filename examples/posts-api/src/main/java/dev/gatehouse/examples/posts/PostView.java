package dev.gatehouse.examples.posts;

/** A post as the API shows it. */
record PostView(long id, long version, String title, String content, Author createdBy, Author changedBy) {}
