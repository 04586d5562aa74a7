package dev.gatehouse.test;

import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.internal.callers.SecurityContextFactories;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.core.annotation.AliasFor;
import org.springframework.security.test.context.support.TestExecutionEvent;
import org.springframework.security.test.context.support.WithSecurityContext;

/**
 * Runs a test as the holder of a real, signed JWT. Test clients send it in the {@code Authorization} header, and
 * services see the {@code Authentication} that the app's own decoder, validators and converter make of it.
 *
 * <pre><code>
 * &#64;WebMvcTest
 * class PostsTest {
 *     &#64;Test
 *     &#64;WithJwt(subject = "alice", scopes = "write:posts", roles = "author")
 *     void authorsMayPost(&#64;Autowired MockMvc mvc) throws Exception {
 *         mvc.perform(post("/posts")).andExpect(status().isCreated());
 *     }
 * }
 * </code></pre>
 *
 * <p>If the app refuses a token that has no {@link #flaw}, the test fails at once with the reason.
 */
@Target({ElementType.METHOD, ElementType.TYPE})
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@Documented
@WithSecurityContext(factory = SecurityContextFactories.ForJwt.class)
public @interface WithJwt {

    /**
     * A JSON file of claims on the test class path, such as the payload of a real token. The other attributes win over
     * it, and its times are renewed.
     */
    String value() default "";

    /** The user. Without it, the file or {@link #client} names the caller, or else it is {@code user}. */
    String subject() default "";

    /** The client: alone, a machine caller; with a subject, the client that acts for that user. */
    String client() default "";

    /** The scopes, without {@code SCOPE_}. */
    String[] scopes() default {};

    /** The roles, without {@code ROLE_}. They are written where the provider puts them, for the app to map. */
    String[] roles() default {};

    /** Further claims, as a JSON object. They are written as given, and win over the file. */
    String claims() default "";

    /** The audience, in place of the one that the app is configured with. */
    String[] audience() default {};

    /** The value of the issuer's {@code {tenant}}; by default the first that is allowed. */
    String tenant() default "";

    /** At most one thing wrong with the token. A token that has a flaw may be refused without failing the test. */
    Flaw[] flaw() default {};

    /** The app's name for the issuer; by default the first that is configured. */
    String issuer() default "";

    /** When the caller takes effect: by default before {@code @BeforeEach} methods, or else after them. */
    @AliasFor(annotation = WithSecurityContext.class)
    TestExecutionEvent setupBefore() default TestExecutionEvent.TEST_METHOD;
}
