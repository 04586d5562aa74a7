package dev.gatehouse.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.security.test.context.support.TestExecutionEvent;

/**
 * Gives each mock request of a test an authorized client, whose access token comes from the test issuer. It signs
 * nobody in, so it combines with any annotation that does.
 *
 * <pre><code>
 * &#64;Test
 * &#64;WithMockUser
 * &#64;WithOAuth2Client(registrationId = "calendar", scopes = "read:events")
 * void agendaUsesTheCalendar(&#64;Autowired MockMvc mvc) throws Exception {
 *     mvc.perform(get("/agenda")).andExpect(status().isOk());
 * }
 * </code></pre>
 */
@Target({ElementType.METHOD, ElementType.TYPE})
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@Documented
public @interface WithOAuth2Client {

    /** The client registration; by default the app's only one, or else {@code test}. */
    String registrationId() default "";

    /** The user who authorized the client. */
    String subject() default "user";

    /** The granted scopes. */
    String[] scopes() default {};

    /** Further claims of the access token, as a JSON object. */
    String claims() default "";

    /** When the client takes effect: by default before {@code @BeforeEach} methods, or else after them. */
    TestExecutionEvent setupBefore() default TestExecutionEvent.TEST_METHOD;
}
