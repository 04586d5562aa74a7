package dev.gatehouse.test.internal.support;

import java.util.Map;
import org.springframework.http.HttpHeaders;

/** {@code HttpHeaders} is a map on Boot 3 and is none on Boot 4, so some of its methods link on only one of them. */
public final class Headers {
    private Headers() {}

    public static void remove(HttpHeaders headers, String name) {
        if ((Object) headers instanceof Map<?, ?> map) {
            map.remove(name);
        } else {
            Boot4Headers.remove(headers, name);
        }
    }

    private static final class Boot4Headers {
        static void remove(HttpHeaders headers, String name) {
            headers.remove(name);
        }
    }
}
