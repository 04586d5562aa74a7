package dev.gatehouse.test.internal.callers;

import dev.gatehouse.test.CallerSource;
import dev.gatehouse.test.WithJwt;
import dev.gatehouse.test.WithMockAuthentication;
import dev.gatehouse.test.WithOAuth2Login;
import dev.gatehouse.test.WithOidcLogin;
import dev.gatehouse.test.WithOpaqueToken;
import dev.gatehouse.test.internal.run.RunningTest;
import dev.gatehouse.test.internal.run.TestIdentity;
import dev.gatehouse.test.internal.support.Libraries;
import java.util.function.Consumer;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.test.context.support.WithSecurityContextFactory;

/**
 * The {@code @WithSecurityContext} factories. Spring Security decides which annotation is nearest and when it applies.
 * Each factory then gives it an empty context, and {@link CallerListener} sets the real one a moment later, out of sight
 * of Spring's JVM-wide Reactor hook.
 */
public final class SecurityContextFactories {
    private SecurityContextFactories() {}

    private static SecurityContext postpone(Consumer<RunningTest> setUp) {
        RunningTest test = RunningTest.required();
        test.postpone(() -> setUp.accept(test));
        return new SecurityContextImpl();
    }

    public static final class ForJwt implements WithSecurityContextFactory<WithJwt> {
        @Override
        public SecurityContext createSecurityContext(WithJwt annotation) {
            return postpone(test ->
                    TokenCallers.become(test, TokenAttributes.of(annotation).caller(test.context())));
        }
    }

    public static final class ForOpaqueToken implements WithSecurityContextFactory<WithOpaqueToken> {
        @Override
        public SecurityContext createSecurityContext(WithOpaqueToken annotation) {
            return postpone(test -> TokenCallers.become(
                    test, TokenAttributes.of(annotation).caller(test.context()).opaque()));
        }
    }

    public static final class ForMockAuthentication implements WithSecurityContextFactory<WithMockAuthentication> {
        @Override
        public SecurityContext createSecurityContext(WithMockAuthentication annotation) {
            return postpone(test -> test.become(TestIdentity.withoutToken(MockAuthentications.of(annotation))));
        }
    }

    public static final class ForOidcLogin implements WithSecurityContextFactory<WithOidcLogin> {
        @Override
        public SecurityContext createSecurityContext(WithOidcLogin annotation) {
            requireClientLibrary("@WithOidcLogin");
            return postpone(test -> Logins.oidc(test, annotation));
        }
    }

    public static final class ForOAuth2Login implements WithSecurityContextFactory<WithOAuth2Login> {
        @Override
        public SecurityContext createSecurityContext(WithOAuth2Login annotation) {
            requireClientLibrary("@WithOAuth2Login");
            return postpone(test -> Logins.oauth2(test, annotation));
        }
    }

    /** Only hides the class's annotation: {@link CallerRuns} knows whose run it is. */
    public static final class ForCallerSource implements WithSecurityContextFactory<CallerSource> {
        @Override
        public SecurityContext createSecurityContext(CallerSource annotation) {
            return new SecurityContextImpl();
        }
    }

    static void requireClientLibrary(String annotation) {
        if (!Libraries.OAUTH2_CLIENT) {
            throw new IllegalStateException(annotation + " needs "
                    + (Libraries.BOOT_4
                            ? "spring-boot-starter-security-oauth2-client."
                            : "spring-boot-starter-oauth2-client."));
        }
    }
}
