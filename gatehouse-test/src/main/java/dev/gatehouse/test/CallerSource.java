package dev.gatehouse.test;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.callers.CallerRuns;
import dev.gatehouse.test.internal.callers.SecurityContextFactories;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.provider.ArgumentsSource;
import org.springframework.security.test.context.support.WithSecurityContext;

/**
 * Runs a parameterized test once per caller, and names each run after its caller. The test may take the {@link Caller},
 * the {@code Authentication} that the app made of its token (null if it refused a flawed one), both or neither.
 * That {@code Authentication} equals the one that a handler gets, so mocks can be stubbed and verified with it.
 *
 * <pre><code>
 * &#64;ParameterizedTest
 * &#64;CallerSource({&#64;WithJwt("alice.json"), &#64;WithJwt(client = "batch", scopes = "read:posts")})
 * void readersMayRead(Authentication caller, &#64;Autowired MockMvc mvc) throws Exception {
 *     mvc.perform(get("/whoami")).andExpect(jsonPath("$.name").value(caller.getName()));
 * }
 * </code></pre>
 *
 * <p>Beside another source, such as {@code @MethodSource}, it needs no value: each run is made as the first {@code
 * Caller} that the test takes from that source.
 */
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
@Documented
@ArgumentsSource(CallerRuns.class)
@ExtendWith(CallerRuns.class)
@WithSecurityContext(factory = SecurityContextFactories.ForCallerSource.class)
public @interface CallerSource {

    /** The callers that hold a JWT, one per run. */
    WithJwt[] value() default {};

    /** The callers that hold an opaque token, one per run. They run after those of {@link #value}. */
    WithOpaqueToken[] opaque() default {};
}
