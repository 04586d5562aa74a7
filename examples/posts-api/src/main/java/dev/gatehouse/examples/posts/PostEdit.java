package dev.gatehouse.examples.posts;

import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;

/** The body that changes a post. {@code version} is the one that the editor read. */
record PostEdit(
        @Text @Size(max = 200) String title,
        @Text @Size(max = 10_000) String content,
        @NotNull Long version) {}
