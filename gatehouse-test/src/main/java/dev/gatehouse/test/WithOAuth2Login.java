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
 * Runs a test as a user who has signed in with plain OAuth 2: the principal is an {@code OAuth2User}, and mock requests
 * have an authorized client. The app's {@code GrantedAuthoritiesMapper} bean applies, as at a real login.
 *
 * <pre><code>
 * &#64;Test
 * &#64;WithOAuth2Login(attributes = "{\"login\": \"alice\"}", nameAttribute = "login")
 * void homeGreetsByLogin(&#64;Autowired MockMvc mvc) throws Exception {
 *     mvc.perform(get("/home")).andExpect(content().string(containsString("alice")));
 * }
 * </code></pre>
 */
@Target({ElementType.METHOD, ElementType.TYPE})
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@Documented
@WithSecurityContext(factory = SecurityContextFactories.ForOAuth2Login.class)
public @interface WithOAuth2Login {

    /** A JSON file of user attributes on the test class path. The other attributes win over it. */
    String value() default "";

    /** The {@code sub} attribute; by default the one among the attributes, or else {@code user}. */
    String subject() default "";

    /** Further attributes of the user, as a JSON object. */
    String attributes() default "";

    /** The attribute that names the user; by default the one that the registration names, or else {@code sub}. */
    String nameAttribute() default "";

    /** The granted scopes. Each also becomes a {@code SCOPE_} authority. */
    String[] scopes() default {};

    /** Authorities beside those that the login itself gives, such as {@code ROLE_admin}. */
    String[] authorities() default {};

    /** The client registration; by default the app's only one, or else {@code test}. */
    String registrationId() default "";

    /** When the caller takes effect: by default before {@code @BeforeEach} methods, or else after them. */
    @AliasFor(annotation = WithSecurityContext.class)
    TestExecutionEvent setupBefore() default TestExecutionEvent.TEST_METHOD;
}
