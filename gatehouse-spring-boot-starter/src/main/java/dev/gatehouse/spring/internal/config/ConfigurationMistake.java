package dev.gatehouse.spring.internal.config;

import static dev.gatehouse.core.internal.support.Text.quote;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Stops start-up. Names the key, its value unless that is secret, where it came from, and what to do. */
public final class ConfigurationMistake extends RuntimeException {
    private final String subject;
    private final String advice;

    ConfigurationMistake(String key, @Nullable Object value, @Nullable String origin, String advice) {
        this(
                "Gatehouse cannot use " + key + (value == null ? "" : " = " + quote(value))
                        + (origin == null ? "" : " (" + origin + ")") + ".",
                advice);
    }

    public ConfigurationMistake(String subject, String advice) {
        super(subject + " " + advice);
        this.subject = subject;
        this.advice = advice;
    }

    /** Prints the mistake in place of a stack trace. */
    static final class Analyzer extends AbstractFailureAnalyzer<ConfigurationMistake> {
        @Override
        protected FailureAnalysis analyze(Throwable failure, ConfigurationMistake mistake) {
            return new FailureAnalysis(mistake.subject, mistake.advice, mistake);
        }
    }
}
