package dev.gatehouse.examples.posts;

import java.util.List;

/** One page of drafts, newest first. Pages count from 0; {@code total} counts the drafts on all of them. */
record DraftPage(List<DraftView> drafts, int page, int size, long total) {}
