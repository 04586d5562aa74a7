package dev.gatehouse.test.internal.run;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.util.ReflectionUtils;

/**
 * Makes the {@code Authentication} that a test took as a parameter equal to the one that its handlers get, so that the
 * test can stub and verify mocks with it.
 *
 * <p>Two results for one token are never equal: each has its own factor timestamp and request details, and an opaque
 * token's principal has no {@code equals}. So, once the app has authenticated a request, the test's object takes on
 * every field of the app's result, and stands in for it. The handler still sees exactly the state that the app made.
 */
public final class SharedAuthentication {
    private static final Map<RunningTest, AbstractAuthenticationToken> TAKEN = new ConcurrentHashMap<>();

    private SharedAuthentication() {}

    /** Returns the test's {@code Authentication}, or null if the app refused its flawed token. */
    public static @Nullable Authentication begin(RunningTest test) {
        TestIdentity identity = test.identity();
        Authentication own = identity == null ? null : identity.authentication();
        if (own instanceof AbstractAuthenticationToken token) {
            TAKEN.put(test, token);
        }
        return own;
    }

    public static void end(@Nullable RunningTest test) {
        if (test != null) {
            TAKEN.remove(test);
        }
    }

    /** Returns the object of the test whose own token this {@code Authorization} header carries, if it took one. */
    public static @Nullable AbstractAuthenticationToken takenFor(@Nullable String authorization) {
        for (Map.Entry<RunningTest, AbstractAuthenticationToken> taken : TAKEN.entrySet()) {
            IssuedToken token = taken.getKey().credential();
            if (token != null && token.authorization().equals(authorization)) {
                return taken.getValue();
            }
        }
        return null;
    }

    /** Changes nothing where the app made another caller of the token, since the test must notice that. */
    public static void share(AbstractAuthenticationToken ofTest, SecurityContext ofRequest) {
        Authentication ofApp = ofRequest.getAuthentication();
        if (ofApp != null
                && ofApp.getClass() == ofTest.getClass()
                && Objects.equals(ofApp.getName(), ofTest.getName())
                && authorityNames(ofApp).equals(authorityNames(ofTest))) {
            ReflectionUtils.shallowCopyFieldState(ofApp, ofTest);
            ofRequest.setAuthentication(ofTest);
        }
    }

    private static List<String> authorityNames(Authentication authentication) {
        return authentication.getAuthorities().stream()
                .map(GrantedAuthority::getAuthority)
                .map(String::valueOf)
                .sorted()
                .toList();
    }
}
