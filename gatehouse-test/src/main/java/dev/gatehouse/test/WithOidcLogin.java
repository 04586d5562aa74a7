package dev.gatehouse.test;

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
 * Runs a test as a user who has signed in with OpenID Connect: the principal is an {@code OidcUser}, and mock requests
 * have an authorized client. The app's {@code GrantedAuthoritiesMapper} bean applies, as at a real login.
 *
 * <pre><code>
 * &#64;Test
 * &#64;WithOidcLogin(subject = "alice", claims = "{\"email\": \"alice&#64;example.com\"}")
 * void profileShowsTheEmail(&#64;Autowired MockMvc mvc) throws Exception {
 *     mvc.perform(get("/profile")).andExpect(content().string(containsString("alice&#64;example.com")));
 * }
 * </code></pre>
 */
@Target({ElementType.METHOD, ElementType.TYPE})
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@Documented
@WithSecurityContext(factory = SecurityContextFactories.ForOidcLogin.class)
public @interface WithOidcLogin {

    /** A JSON file of ID token claims on the test class path. The other attributes win over it. */
    String value() default "";

    /** The {@code sub} claim; by default the one among the claims, or else {@code user}. */
    String subject() default "";

    /** Further claims of the ID token, as a JSON object. */
    String claims() default "";

    /** The claim that names the user; by default the one that the registration names, or else {@code sub}. */
    String nameAttribute() default "";

    /** The granted scopes. Each also becomes a {@code SCOPE_} authority. */
    String[] scopes() default "openid";

    /** Authorities beside those that the login itself gives, such as {@code ROLE_admin}. */
    String[] authorities() default {};

    /** The client registration; by default the app's only one, or else {@code test}. */
    String registrationId() default "";

    /** When the caller takes effect: by default before {@code @BeforeEach} methods, or else after them. */
    @AliasFor(annotation = WithSecurityContext.class)
    TestExecutionEvent setupBefore() default TestExecutionEvent.TEST_METHOD;
}
