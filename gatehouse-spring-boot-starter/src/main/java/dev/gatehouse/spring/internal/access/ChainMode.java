package dev.gatehouse.spring.internal.access;

import dev.gatehouse.spring.internal.request.RequestView;
import dev.gatehouse.spring.internal.routes.Match;
import java.util.List;
import java.util.stream.Stream;

/** The part that Gatehouse plays in one filter chain. Until the chain has been looked at, the strictest one. */
public final class ChainMode {
    private final boolean besideLogin;
    private final List<Match> apiPaths;
    private volatile boolean ownRules;

    private ChainMode(boolean besideLogin, List<Match> apiPaths) {
        this.besideLogin = besideLogin;
        this.apiPaths = apiPaths;
    }

    public static ChainMode tokensOnly() {
        return new ChainMode(false, List.of());
    }

    /** Throws {@link IllegalArgumentException} for a pattern that is not a route's {@code match}. */
    public static ChainMode besideLogin(String... apiPatterns) {
        return new ChainMode(true, Stream.of(apiPatterns).map(Match::parse).toList());
    }

    /** Implemented by the filter that marks a chain as one with Gatehouse in it. */
    public interface Holder {
        ChainMode mode();
    }

    boolean hasOwnRules() {
        return ownRules;
    }

    boolean redirectsToLogin(RequestView request) {
        return besideLogin
                && ownRules
                && apiPaths.stream().noneMatch(match -> match.matches(request.method(), request.path()));
    }

    boolean isBesideLogin() {
        return besideLogin;
    }

    void setOwnRules(boolean ownRules) {
        this.ownRules = ownRules;
    }
}
