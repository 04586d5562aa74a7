package dev.gatehouse.spring.internal.endpoints;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.RevocationFailedException;
import dev.gatehouse.core.internal.TokenVerifier;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.Failures;
import dev.gatehouse.core.internal.support.RefusedException;
import dev.gatehouse.core.internal.support.ThrottledLog;
import dev.gatehouse.spring.internal.config.GatehouseProperties;
import dev.gatehouse.spring.internal.store.Store;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpHeaders;

/** Protected resource metadata, and OpenID back-channel logout. Each is off until it is configured. */
public final class OwnEndpoints {
    /** Just ahead of Spring Security's filters, so that no chain of the app's can hide these or demand a CSRF token. */
    public static final int FILTER_ORDER = -101;

    public static final String LOGOUT_PARAMETER = "logout_token";
    private static final String LOGOUT_PATH = "/gatehouse/back-channel-logout";

    private final @Nullable ResourceMetadata metadata;
    private final TokenVerifier verifier;
    private final Store store;
    private final ThrottledLog log;
    private final boolean takesLogouts;

    public OwnEndpoints(@Nullable ResourceMetadata metadata, TokenVerifier verifier, Store store, Clock clock) {
        this.metadata = metadata;
        this.verifier = verifier;
        this.store = store;
        this.log = new ThrottledLog("dev.gatehouse.revocations", clock);
        this.takesLogouts = verifier.issuers().all().stream()
                .anyMatch(issuer -> !issuer.logoutAudiences().isEmpty());
    }

    public static boolean areConfigured(GatehouseProperties properties) {
        return properties.resourceMetadata().resource() != null
                || properties.issuers().values().stream()
                        .anyMatch(issuer -> !issuer.logoutAudiences().isEmpty());
    }

    public @Nullable String metadataUrl() {
        return metadata == null ? null : metadata.url();
    }

    /** Returns null if the request is not for the metadata. */
    public @Nullable Reply metadata(String method, String path) {
        return metadata != null && metadata.isAt(method, path) ? metadata.reply() : null;
    }

    public boolean isLogout(String method, String path) {
        return takesLogouts && method.equals("POST") && path.equals(LOGOUT_PATH);
    }

    /** Blocks. The specification wants 400 for a logout that failed, as well as for one that is invalid. */
    public Reply logOut(List<String> logoutTokens) {
        try {
            if (logoutTokens.size() != 1) {
                throw new BadTokenException(
                        RefusalCode.TOKEN_MISSING, "expected one logout_token in the form, got " + logoutTokens.size());
            }
            store.add(Failures.await(verifier.verifyLogout(logoutTokens.get(0))));
            return Reply.of(200, Map.of(), OwnEndpoints::noStore);
        } catch (RefusedException e) {
            return failure(
                    System.Logger.Level.WARNING, e.refusal().code(), e.refusal().toString());
        } catch (RevocationFailedException e) {
            return failure(System.Logger.Level.ERROR, RefusalCode.STORE_UNAVAILABLE, String.valueOf(e.getMessage()));
        }
    }

    private Reply failure(System.Logger.Level level, RefusalCode code, String explanation) {
        log.log(level, code, () -> "A back-channel logout failed: " + explanation);
        return Reply.of(400, Map.of("error", "invalid_request", "code", code.id()), OwnEndpoints::noStore);
    }

    private static void noStore(HttpHeaders headers) {
        headers.setCacheControl(CacheControl.noStore());
    }
}
