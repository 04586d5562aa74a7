package dev.gatehouse.examples.posts;

import java.util.List;

/** One page of posts, newest first. Pages count from 0; {@code total} counts the posts on all of them. */
record PostPage(List<PostView> posts, int page, int size, long total) {}
