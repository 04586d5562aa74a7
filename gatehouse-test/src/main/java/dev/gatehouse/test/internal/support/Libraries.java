package dev.gatehouse.test.internal.support;

import org.springframework.boot.SpringBootVersion;

/** Which of the kit's optional dependencies the app has. A class that needs one is loaded only behind its flag. */
public final class Libraries {
    /** What Boot 3.5 and its libraries lack is used only behind this flag, by a class with Boot4 in its name. */
    public static final boolean BOOT_4 = !SpringBootVersion.getVersion().startsWith("3.");

    public static final boolean STARTER = has("dev.gatehouse.spring.internal.testsupport.GateControl");
    public static final boolean SERVLET = has("jakarta.servlet.Filter");
    public static final boolean WEB_MVC = SERVLET && has("org.springframework.web.servlet.DispatcherServlet");
    public static final boolean REACTOR = has("reactor.core.publisher.Mono");
    public static final boolean WEB_FLUX = REACTOR && has("org.springframework.web.reactive.DispatcherHandler");
    public static final boolean COROUTINES = REACTOR && has("kotlinx.coroutines.reactor.ReactorContext");
    public static final boolean RESOURCE_SERVER =
            has("org.springframework.security.oauth2.server.resource.BearerTokenError");
    public static final boolean JOSE = has("org.springframework.security.oauth2.jwt.JwtDecoder");
    public static final boolean OAUTH2_CLIENT =
            has("org.springframework.security.oauth2.client.OAuth2AuthorizedClient");

    private Libraries() {}

    /** Looks for the class file alone: loading classes that no test will use costs start-up time. */
    public static boolean has(String className) {
        return Libraries.class.getClassLoader().getResource(className.replace('.', '/') + ".class") != null;
    }
}
