package dev.gatehouse.test.boot3;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/** The kit and the issuer are compiled once, against Boot 4. Here every reference in them is looked up on Boot 3. */
class LinkageTest {
    /** Such a class, and those nested in it, may be loaded only after a check that its library is there. */
    private static final String NEEDS_BOOT_4 = "(Starter\\w*|\\w*Boot4\\w*)(\\$.*)?|.*\\$\\w*Boot4.*";

    /**
     * A class that is new in Spring Security 7.1, the issuer's optional library, and the library that moves into the
     * kit's jar only when that is packaged.
     */
    private static final String MAY_BE_ABSENT =
            ".*(/RestClientOpaqueTokenIntrospector\"| -> (org/bouncycastle|com/github/curiousoddman/rgxgen)/.*)";

    private final Linkage linkage = new Linkage();

    @Test
    void everyReferenceResolves() throws IOException {
        assertThat(missing(false))
                .filteredOn(line -> !line.matches(MAY_BE_ABSENT))
                .isEmpty();
    }

    @Test
    void theClassesThatNeedBoot4DoNotResolve() throws IOException {
        assertThat(missing(true)).anyMatch(line -> line.contains("RestTestClientBuilderCustomizer"));
    }

    private Set<String> missing(boolean needingBoot4) throws IOException {
        Set<String> missing = new TreeSet<>();
        for (String module : new String[] {"test", "issuer"}) {
            String pattern = "classpath*:dev/gatehouse/" + module + "/**/*.class";
            for (Resource file : new PathMatchingResourcePatternResolver().getResources(pattern)) {
                String name = file.getFilename().replace(".class", "");
                if (name.matches(NEEDS_BOOT_4) == needingBoot4) {
                    try (InputStream in = file.getInputStream()) {
                        linkage.missingFrom(in).forEach(reference -> missing.add(name + " -> " + reference));
                    }
                }
            }
        }
        return missing;
    }
}
