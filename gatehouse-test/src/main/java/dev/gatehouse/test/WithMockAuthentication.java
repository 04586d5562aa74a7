package dev.gatehouse.test;

import dev.gatehouse.test.internal.callers.SecurityContextFactories;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.core.annotation.AliasFor;
import org.springframework.security.core.Authentication;
import org.springframework.security.test.context.support.TestExecutionEvent;
import org.springframework.security.test.context.support.WithSecurityContext;

/**
 * Runs a test with a name and authorities and no token, for tests of a service that has no decoder in its context.
 * Nothing of the app's token configuration is exercised.
 *
 * <pre><code>
 * &#64;Test
 * &#64;WithMockAuthentication(name = "alice", authorities = "NICE")
 * void nicePeopleAreGreeted() {
 *     assertThat(greetings.greet()).isEqualTo("Hello, alice");
 * }
 * </code></pre>
 */
@Target({ElementType.METHOD, ElementType.TYPE})
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@Documented
@WithSecurityContext(factory = SecurityContextFactories.ForMockAuthentication.class)
public @interface WithMockAuthentication {

    /** The caller's name. */
    String name() default "user";

    /** The same as {@link #authorities}, for {@code @WithMockAuthentication({"NICE", "AUTHOR"})}. */
    @AliasFor("authorities")
    String[] value() default {};

    /** The authorities, exactly as written. */
    @AliasFor("value")
    String[] authorities() default {};

    /**
     * The type that the code under test expects: {@code JwtAuthenticationToken} or {@code BearerTokenAuthentication}.
     * Its token is a placeholder that no request carries. By default the type is {@code TestingAuthenticationToken}.
     */
    Class<? extends Authentication> authType() default Authentication.class;

    /** The claims of the {@link #authType}'s token, as a JSON object. {@code sub} is the name unless it is given. */
    String claims() default "";

    /** When the caller takes effect: by default before {@code @BeforeEach} methods, or else after them. */
    @AliasFor(annotation = WithSecurityContext.class)
    TestExecutionEvent setupBefore() default TestExecutionEvent.TEST_METHOD;
}
