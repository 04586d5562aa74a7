package dev.gatehouse.core.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.internal.LogLines;
import dev.gatehouse.testsupport.MovableClock;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextTest {

    @ParameterizedTest
    @CsvSource({
        "https://a/x/, https://a/x, a trailing slash", "https://a/x, https://a/x/, a trailing slash",
                "api, API, letter case",
        "api, 'api ', white space", "https://a/x, http://a/x, the scheme",
                "https://a/x, https://b:8080/x, host or port",
        "https://a/, https://b/, ", "one, other, "
    })
    void aNearMissGetsAHint(String expected, String actual, String hint) {
        assertThat(Text.mismatch(List.of(expected), List.of(actual)))
                .isEqualTo("expected \"" + expected + "\", got \"" + actual + "\""
                        + (hint == null ? "" : " (differs only by " + hint + ")"));
    }

    @Test
    void aStrangersTextStaysOneShortLine() {
        assertThat(Text.quote("a\n\u001b[0m\u2028\u202e\"\\é"))
                .isEqualTo("\"a\\u000a\\u001b[0m\\u2028\\u202e\\\"\\\\é\"");
        assertThat(Text.escape("x".repeat(300))).hasSize(300);
        assertThat(Text.escape("x".repeat(301))).isEqualTo("x".repeat(300) + "...");
        assertThat(Text.quote(Collections.nCopies(8, 1))).isEqualTo("[1, 1, 1, 1, 1, 1, 1, 1]");
        assertThat(Text.quote(Collections.nCopies(10, 1))).isEqualTo("[1, 1, 1, 1, 1, 1, 1, 1, and 2 more]");
    }

    @Test
    void aTopicGetsTenLinesAMinuteEvenIfTheClockIsSetBack() {
        MovableClock clock = new MovableClock();
        ThrottledLog log = new ThrottledLog("dev.gatehouse.throttled", clock);
        try (LogLines written = new LogLines("dev.gatehouse.throttled")) {
            IntStream.range(0, 13).forEach(index -> log.log(System.Logger.Level.INFO, "a", () -> "a"));
            log.log(System.Logger.Level.INFO, "b", () -> "b");
            clock.advanceSeconds(-61);
            log.log(System.Logger.Level.INFO, "a", () -> "a");
            assertThat(written.lines).hasSize(12).endsWith("a", "b", "a [3 like it were not logged]");
        }
    }
}
