package dev.gatehouse.spring.internal.routes;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.Refusal;
import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.issuer.IssuerSettings;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.core.internal.support.Text;
import dev.gatehouse.spring.internal.config.RouteProperties;
import dev.gatehouse.spring.internal.config.RouteProperties.Access;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;

/** One route's rule. */
public final class Route {
    // What RFC 6749 allows in a scope. It keeps the values safe inside a challenge, too.
    private static final Pattern CHALLENGE_VALUE = Pattern.compile("[\\x21\\x23-\\x5B\\x5D-\\x7E]+");

    /** The rule for what no route lists. */
    public static final Route UNLISTED = new Route();

    private final String key;
    private final List<Match> matches;
    private final Access access;
    private final List<String> scopes;
    private final List<String> issuers;
    private final List<String> acr;
    private final @Nullable Duration maxAge;
    /** The caller needs one authority out of each set. */
    private final List<Set<String>> needs = new ArrayList<>();

    /** What is known of an authenticated caller. The issuer is its configured name. */
    public record Facts(
            Collection<? extends GrantedAuthority> authorities,
            @Nullable String issuer,
            Map<String, Object> claims) {}

    private Route() {
        this(
                "unlisted routes",
                new RouteProperties(List.of("/**"), Access.AUTHENTICATED, null, null, null, null, null, null),
                Set.of());
    }

    Route(String key, RouteProperties given, Set<String> issuerNames) {
        this.key = key;
        this.access = given.access();
        if (given.match().isEmpty()) {
            throw new SettingException(
                    key + ".match", "It is missing. Say which requests the route covers, such as GET /posts/**.");
        }
        this.matches = SettingException.blaming(
                key + ".match", () -> given.match().stream().map(Match::parse).toList());
        this.scopes = challengeValues("scopes", given.scopes());
        this.acr = challengeValues("acr", given.acr());
        this.issuers = values("issuers", given.issuers());
        this.maxAge = given.maxAge();
        need("scopes", AuthorityMapping.SCOPE_PREFIX, scopes);
        need("roles", AuthorityMapping.ROLE_PREFIX, values("roles", given.roles()));
        need("authorities", "", values("authorities", given.authorities()));
        if (!issuerNames.containsAll(issuers)) {
            throw new SettingException(
                    key + ".issuers",
                    "It names an issuer that is not configured. Use one of " + quote(issuerNames) + ".");
        }
        if (maxAge != null && (maxAge.toSeconds() < 1 || maxAge.toDays() > 366)) {
            throw new SettingException(key + ".max-age", "Give a time from one second to a year, such as 5m.");
        }
        if (access != Access.AUTHENTICATED
                && (!needs.isEmpty() || !issuers.isEmpty() || !acr.isEmpty() || maxAge != null)) {
            throw new SettingException(
                    key + ".access",
                    "With this access the route's other demands would mean nothing. Remove it or them.");
        }
    }

    private List<String> values(String setting, @Nullable List<String> values) {
        if (values == null) {
            return List.of();
        }
        if (values.isEmpty()
                || values.stream().anyMatch(value -> value.isBlank() || IssuerSettings.isUnresolved(value))) {
            throw new SettingException(
                    key + "." + setting,
                    "It is empty, or holds a ${placeholder} that nothing resolves. Give a value, or remove the key.");
        }
        return values;
    }

    private List<String> challengeValues(String setting, @Nullable List<String> given) {
        List<String> values = values(setting, given);
        if (!values.stream().allMatch(CHALLENGE_VALUE.asMatchPredicate())) {
            throw new SettingException(
                    key + "." + setting,
                    "A value holds a space, a quote or a character that is not ASCII. Use a list or commas for several.");
        }
        return values;
    }

    private void need(String setting, String prefix, List<String> names) {
        if (!prefix.isEmpty() && names.stream().anyMatch(name -> name.startsWith(prefix))) {
            throw new SettingException(
                    key + "." + setting, "Leave out the " + prefix + " prefix; it is added for you.");
        }
        if (!names.isEmpty()) {
            needs.add(names.stream().map(name -> prefix + name).collect(Collectors.toCollection(LinkedHashSet::new)));
        }
    }

    /** Returns why the caller may not pass, or null if it may. The caller is null when anonymous. */
    public @Nullable Refusal refuse(@Nullable Facts caller, Clock clock) {
        if (isOpen()) {
            return null;
        }
        if (caller == null) {
            return Refusal.of(
                    RefusalCode.TOKEN_MISSING,
                    null,
                    this + " needs a token, and the request has no Authorization: Bearer header");
        }
        String lack = lackOfRights(caller);
        if (lack != null) {
            return Refusal.of(RefusalCode.INSUFFICIENT_SCOPE, caller.issuer(), this + ": " + lack);
        }
        lack = lackOfAssurance(caller.claims(), clock);
        return lack == null ? null : Refusal.of(RefusalCode.STEP_UP_REQUIRED, caller.issuer(), this + ": " + lack);
    }

    private @Nullable String lackOfRights(Facts caller) {
        if (access == Access.DENIED) {
            return "access is denied to everyone";
        }
        if (!issuers.isEmpty() && !issuers.contains(Objects.requireNonNullElse(caller.issuer(), ""))) {
            return "expected a token from " + quote(issuers) + ", got one from " + quote(caller.issuer());
        }
        for (Set<String> anyOf : needs) {
            if (!holdsAny(caller, anyOf)) {
                return Text.mismatch(anyOf, AuthorityUtils.authorityListToSet(caller.authorities()));
            }
        }
        return null;
    }

    private static boolean holdsAny(Facts caller, Set<String> anyOf) {
        for (GrantedAuthority authority : caller.authorities()) {
            if (anyOf.contains(authority.getAuthority())) {
                return true;
            }
        }
        return false;
    }

    private @Nullable String lackOfAssurance(Map<String, Object> claims, Clock clock) {
        if (!acr.isEmpty() && !acr.contains(claims.getOrDefault("acr", "").toString())) {
            return "expected an acr of " + quote(acr) + ", got " + quote(claims.get("acr"));
        }
        if (maxAge == null) {
            return null;
        }
        Object authTime = claims.get("auth_time");
        long now = clock.instant().getEpochSecond();
        // Bounded above too: a time in milliseconds would pass for ever.
        boolean recent = authTime instanceof Number seconds
                && seconds.longValue() >= now - maxAge.toSeconds()
                && seconds.longValue() <= now + Duration.ofMinutes(10).toSeconds();
        return recent
                ? null
                : "expected an auth_time within " + maxAge.toSeconds() + "s before " + now + ", got " + quote(authTime);
    }

    List<Match> matches() {
        return matches;
    }

    public boolean isListed() {
        return !equals(UNLISTED);
    }

    public boolean coversEveryPath() {
        return matches.stream().anyMatch(Match::coversEveryPath);
    }

    boolean isOpen() {
        return access == Access.PUBLIC || access == Access.OPTIONAL;
    }

    public boolean ignoresBadTokens() {
        return access == Access.PUBLIC;
    }

    public Access access() {
        return access;
    }

    /** Returns the names of the issuers whose tokens pass; none if every issuer's do. */
    public List<String> issuers() {
        return issuers;
    }

    /** Returns sets of authorities. The caller needs one out of each. */
    public List<List<String>> needs() {
        return needs.stream().map(List::copyOf).toList();
    }

    public List<String> scopes() {
        return scopes;
    }

    public List<String> acr() {
        return acr;
    }

    public @Nullable Duration maxAge() {
        return maxAge;
    }

    /** Returns the rule as the actuator endpoint shows it. */
    public Map<String, Object> describe() {
        Map<String, Object> rule = new LinkedHashMap<>();
        rule.put("match", matches.stream().map(Match::toString).toList());
        rule.put("access", access.name().toLowerCase(Locale.ROOT));
        rule.put("needsOneOfEach", needs());
        rule.put("issuers", issuers);
        rule.put("acr", acr);
        if (maxAge != null) {
            rule.put("maxAgeSeconds", maxAge.toSeconds());
        }
        return rule;
    }

    @Override
    public String toString() {
        return isListed() ? "gatehouse." + key + " " + matches : "an unlisted route";
    }
}
