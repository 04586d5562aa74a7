package dev.gatehouse.test;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import java.util.function.Consumer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;

/**
 * Real tokens that the app under test trusts. It is a bean in every Spring test context.
 *
 * <pre><code>
 * &#64;Test
 * void expiredTokensAreRefused(&#64;Autowired MockMvc mvc, &#64;Autowired Tokens tokens) throws Exception {
 *     Caller alice = Caller.user("alice").scopes("read:posts");
 *     mvc.perform(get("/posts").headers(tokens.bearer(alice))).andExpect(status().isOk());
 *     mvc.perform(get("/posts").headers(tokens.bearer(alice.flaw(Flaw.EXPIRED))))
 *             .andExpect(status().isUnauthorized());
 * }
 * </code></pre>
 *
 * <p>A token has the issuer name, audience, required claims and provider's shape of the configured issuer that its
 * caller names, or else of the first. It is encrypted if that issuer has a decryption key. Later releases may add
 * methods, so do not implement this interface.
 */
public interface Tokens {

    /** Returns a new access token, for any HTTP client. */
    String issue(Caller caller);

    /** Makes a new access token, and returns what sets it as a request's {@code Authorization} header. */
    Consumer<HttpHeaders> bearer(Caller caller);

    /**
     * Makes a new access token that is bound to a key of the kit's, and returns what sets it on a request together with
     * a fresh DPoP proof.
     *
     * @param url the request's address as the app sees it, such as {@code http://localhost/posts} on a mock server
     */
    Consumer<HttpHeaders> dpop(Caller caller, HttpMethod method, String url);

    /** Returns an OpenID back-channel logout token for the caller, addressed to the issuer's first logout audience. */
    String logoutToken(Caller caller);

    /**
     * Makes the caller the running test's own, as {@link WithJwt} would, until the test ends or this is called again.
     * It serves Cucumber steps and Spock features, which annotations do not reach. Call it on the test's thread.
     *
     * <pre><code>
     * &#64;Given("{word} is an author")
     * public void anAuthor(String name) {
     *     tokens.use(Caller.user(name).roles("author"));
     * }
     * </code></pre>
     *
     * @throws AssertionError if the caller has no flaw and the app refuses its token
     */
    default void use(Caller caller) {
        throw new UnsupportedOperationException("Only the kit's own Tokens bean can set a test's caller");
    }

    /**
     * Returns the token of the running test's own caller, for a client that the kit does not reach.
     *
     * @throws IllegalStateException if neither an annotation nor {@link #use} gave the test a token
     */
    String current();

    /**
     * Returns the test issuer that stands in for the issuer
     * that the app configures under this name. The first one is also a bean.
     *
     * @throws IllegalArgumentException if the app has no such issuer
     */
    TestIssuer issuer(String name);

    /** Makes the app fetch its issuers' keys now, so that it notices a rotated or withdrawn key. */
    void refreshKeys();
}
