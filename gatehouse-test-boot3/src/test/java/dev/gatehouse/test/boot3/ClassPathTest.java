package dev.gatehouse.test.boot3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.Attributes;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.io.DefaultResourceLoader;

class ClassPathTest {

    @Test
    void everyJarOfBootIsOfBoot3() throws IOException {
        Set<String> versions = new TreeSet<>();
        for (URL url : Collections.list(getClass().getClassLoader().getResources("META-INF/MANIFEST.MF"))) {
            if (url.getPath().contains("/org/springframework/boot/")) {
                try (InputStream in = url.openStream()) {
                    versions.add(new Manifest(in).getMainAttributes().getValue(Attributes.Name.IMPLEMENTATION_VERSION));
                }
            }
        }
        assertThat(versions).singleElement().asString().startsWith("3.5.");
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void theStarterStopsAndNamesTheVersionThatItNeeds(CapturedOutput output) throws IOException {
        URL starter = Path.of("../gatehouse-spring-boot-starter/target/classes")
                .toUri()
                .toURL();
        try (var withStarter =
                new URLClassLoader(new URL[] {starter}, getClass().getClassLoader())) {
            var app = new SpringApplication(new DefaultResourceLoader(withStarter), ClassPathTest.class);
            app.setWebApplicationType(WebApplicationType.NONE);
            String sentence = "gatehouse-spring-boot-starter needs Spring Boot 4.0 or later, and this app has "
                    + SpringBootVersion.getVersion() + ".";

            assertThatIllegalStateException().isThrownBy(app::run).withMessage(sentence);
            assertThat(output).contains(sentence).doesNotContain("\tat ");
        }
    }
}
