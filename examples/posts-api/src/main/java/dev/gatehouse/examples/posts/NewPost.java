package dev.gatehouse.examples.posts;

import jakarta.validation.constraints.Size;

/** The body that creates a post, or that creates or changes a draft. */
record NewPost(
        @Text @Size(max = 200) String title,
        @Text @Size(max = 10_000) String content) {}
