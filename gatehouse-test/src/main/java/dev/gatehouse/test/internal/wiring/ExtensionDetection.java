package dev.gatehouse.test.internal.wiring;

import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.junit.jupiter.api.extension.Extension;
import org.junit.platform.launcher.LauncherDiscoveryListener;
import org.junit.platform.launcher.LauncherDiscoveryRequest;

/**
 * Makes JUnit load {@link FailureMessageExtension} in test classes that name nothing of Gatehouse. JUnit's switch for
 * that loads every listed extension, so it is turned on only if the kit's is the only one, and the build has not set it.
 */
public final class ExtensionDetection implements LauncherDiscoveryListener {
    private static final String SWITCH = "junit.jupiter.extensions.autodetection.enabled";

    @Override
    public void launcherDiscoveryStarted(LauncherDiscoveryRequest request) {
        if (request.getConfigurationParameters().get(SWITCH).isEmpty() && isTheOnlyExtension()) {
            System.setProperty(SWITCH, "true");
        }
    }

    private static boolean isTheOnlyExtension() {
        try {
            return ServiceLoader.load(Extension.class).stream()
                    .allMatch(listed -> listed.type() == FailureMessageExtension.class);
        } catch (ServiceConfigurationError | LinkageError unloadable) {
            return false;
        }
    }
}
