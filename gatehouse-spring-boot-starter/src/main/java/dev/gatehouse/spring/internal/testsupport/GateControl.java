package dev.gatehouse.spring.internal.testsupport;

import java.util.List;
import org.springframework.security.core.Authentication;

/** A bean of the starter, through which the test kit reaches the running configuration. */
public interface GateControl {

    /** The request or exchange attribute that is set once Gatehouse's filter has met the request. */
    String SEEN_ATTRIBUTE = "dev.gatehouse.seen";

    /**
     * The request or exchange attribute that holds the {@link dev.gatehouse.core.Refusal} of a refused request, or of a
     * bad token that a public route ignored.
     */
    String REFUSAL_ATTRIBUTE = "dev.gatehouse.refusal";

    /**
     * Returns what a request with this token would be authenticated as, on either stack. It blocks, and asks for no
     * proof of possession.
     *
     * @throws org.springframework.security.core.AuthenticationException whose message is the refusal's code and
     *     explanation
     */
    Authentication authenticate(String token);

    /**
     * Returns where the app takes a token on this request besides {@code Authorization}, which is always read first.
     *
     * @param path as routes see it: encoded, with no query, context path or {@code spring.mvc.servlet.path}
     */
    List<TokenLocation> tokenLocations(String method, String path);

    /** Fetches every held key set again, as the background refresh would, and waits for it. */
    void refreshKeys();

    /** Forgets the revocations held in memory. It is cheap, and returns whether there were any. */
    boolean forgetRevocations();

    /** Forgets held keys, cooldowns, cached tokens, introspection replies and revocations held in memory. */
    void reset();
}
