package dev.gatehouse.spring.internal.autoconfigure;

import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/** Stops an app on an older Boot before auto-configuration fails on a missing class. It may use only what Boot 3 has. */
final class BootVersionCheck implements ApplicationContextInitializer<ConfigurableApplicationContext> {

    @Override
    public void initialize(ConfigurableApplicationContext context) {
        String version = SpringBootVersion.getVersion();
        if (version.matches("[123]\\..*")) {
            throw new BootTooOldException(version);
        }
    }

    static final class BootTooOldException extends IllegalStateException {
        BootTooOldException(String version) {
            super("gatehouse-spring-boot-starter needs Spring Boot 4.0 or later, and this app has " + version + ".");
        }
    }

    /** Has Boot print the sentence in place of a stack trace. */
    static final class BootTooOldAnalyzer extends AbstractFailureAnalyzer<BootTooOldException> {
        @Override
        protected FailureAnalysis analyze(Throwable failure, BootTooOldException cause) {
            return new FailureAnalysis(cause.getMessage(), null, cause);
        }
    }
}
