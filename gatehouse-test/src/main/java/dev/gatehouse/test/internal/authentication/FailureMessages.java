package dev.gatehouse.test.internal.authentication;

import com.nimbusds.jwt.JWTParser;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.issuers.IssuerStub;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.issuers.Redirects;
import dev.gatehouse.test.internal.run.IssuedToken;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.util.StringUtils;

/** The wording of failures. None of it holds a token. */
public final class FailureMessages {
    static final String NO_AUTHENTICATOR = "This test's context has nothing that reads a token: no bearer filter, no"
            + " JwtDecoder or introspector bean, and no Gatehouse starter. Use @SpringBootTest, or @Import the class"
            + " that defines the decoder. For a test that needs only a name and authorities, use"
            + " @WithMockAuthentication.";

    private static final String ADD_FILTERS =
            " Add @AutoConfigureMockMvc, without addFilters = false: Boot's RestTestClient"
                    + " and WebTestClient need it too. If you build MockMvc yourself, use apply(springSecurity()).";

    private static final String UNKNOWN_DECODER =
            "The app does not use the kit's issuer: the kit found no NimbusJwtDecoder, or"
                    + " reactive one, to give its key to. If the app verifies an HMAC by other means, set gatehouse.test.secret to the"
                    + " app's test secret. If it lists its issuers, make one of them ${" + Redirects.ISSUER_URI + "}.";

    private static final List<String> TELLING_CLAIMS = List.of("iss", "aud", "iat", "exp");

    private FailureMessages() {}

    public static String neverFiltered(String request) {
        return request + " had a token but never met a bearer filter, because it skipped Spring Security altogether."
                + ADD_FILTERS;
    }

    static String unread(IssuedToken credential, String request, @Nullable Object chain) {
        return request + " had " + credential + " but never met a bearer filter: "
                + (chain == null ? "no security filter chain matches it." : "its security filter chain has none.")
                + " Add Gatehouse or oauth2ResourceServer(...) to the chain that should take it. If the request needs no"
                + " token, mark the test @WithAnonymousUser.";
    }

    public static String neverFilteredWithoutToken(String request) {
        return request + " had no token, and reached its handler because it skipped Spring Security altogether."
                + ADD_FILTERS;
    }

    public static String mocked(IssuedToken credential) {
        return "The app's decoder or introspector is a mock, so it decides what becomes of " + credential
                + ". Requests carry"
                + " the token, but services see no caller unless the mock accepted it before the test. Remove the mock to"
                + " test with real tokens. Or stub it in @BeforeEach, and set setupBefore = TEST_EXECUTION.";
    }

    static String dependsOnRequest(IssuedToken credential, @Nullable RuntimeException refusal) {
        return "The app could not be asked about " + credential
                + " ahead of the test, because its answer depends on the"
                + " request. Requests carry the token, but services see no caller."
                + (refusal == null ? "" : " For GET /, the app said: " + reason(refusal, credential));
    }

    /** Explains a denial of a request, or of a call to a service. */
    public static String forbidden(String denied, IssuedToken credential, Authentication caller) {
        CallerParts parts = CallerParts.of(credential.caller());
        List<String> authorities = caller.getAuthorities().stream()
                .map(GrantedAuthority::getAuthority)
                .map(String::valueOf)
                .sorted()
                .toList();
        boolean unmapped = !parts.roles().isEmpty()
                && parts.roles().stream()
                        .noneMatch(role ->
                                authorities.stream().anyMatch(name -> StringUtils.endsWithIgnoreCase(name, role)));
        return denied + " was denied to " + credential + ". The token has the roles " + parts.roles()
                + " and the scopes "
                + parts.scopes() + ". The app made these authorities of it: " + authorities + "."
                + (unmapped ? " None comes from a role, so the app does not read roles where the token has them." : "");
    }

    /** Returns null if the kit has redirected nothing. */
    public static @Nullable String redirected(IssuerStubs stubs) {
        List<String> keys = stubs.redirects().replacedKeys();
        if (keys.isEmpty()) {
            return null;
        }
        return "Gatehouse's test kit has pointed " + String.join(", ", keys)
                + " at its own issuer. To keep a server that runs on loopback, set " + Redirects.KEEP_LOCAL
                + "=true. To keep all of the app's values, set gatehouse.test.enabled=false.";
    }

    static String refused(
            IssuedToken credential, RuntimeException refusal, IssuerStubs stubs, BooleanSupplier reachesADecoder) {
        String reason = reason(refusal, credential);
        String lead = "The app refuses " + credential + ", which has no flaw: " + reason;
        if (stubs.starter() != null) {
            return lead;
        }
        if (!CallerParts.of(credential.caller()).opaque() && !reachesADecoder.getAsBoolean()) {
            return lead + "\n" + UNKNOWN_DECODER;
        }
        List<String> kept = stubs.redirects().keptKeys();
        return lead + "\n" + stockDetails(credential, stubs.of(credential.caller()), reason)
                + (kept.isEmpty()
                        ? ""
                        : "\nThe kit left " + String.join(", ", kept)
                                + " alone, because it leads to this machine. To use"
                                + " the kit's issuer in its place, set " + Redirects.KEEP_LOCAL + "=false.");
    }

    private static String reason(RuntimeException refusal, IssuedToken credential) {
        String reason = refusal instanceof AuthenticationException ? refusal.getMessage() : refusal.toString();
        Throwable root = NestedExceptionUtils.getMostSpecificCause(refusal);
        if (root.getMessage() != null && !String.valueOf(reason).contains(root.getMessage())) {
            reason += " (" + root.getMessage() + ")";
        }
        return String.valueOf(reason).replace(credential.token(), "<token>");
    }

    /** Spring's validators name the claim but not its values. */
    private static String stockDetails(IssuedToken credential, IssuerStub stub, String reason) {
        StringBuilder details = new StringBuilder("  expected: ")
                .append(stub.audiences().isEmpty() ? "" : "aud in " + stub.audiences() + ", ")
                .append("valid at " + Instant.now().truncatedTo(ChronoUnit.SECONDS))
                .append(", and whatever the app's own validators ask\n  actual:   " + claims(credential));
        if (stub.audiences().isEmpty()
                && CallerParts.of(credential.caller()).audience().isEmpty()
                && reason.toLowerCase(Locale.ROOT).contains("aud")) {
            details.append("\nThe kit found no audience that the app accepts. Name it in gatehouse.test.audience.");
        }
        if (Duration.between(stub.now(), Instant.now()).abs().toMinutes() > 0) {
            details.append("\nThe token follows the app's Clock bean, which says " + stub.now() + ". Give that clock to"
                    + " the decoder's JwtTimestampValidator, or set gatehouse.test.follow-clock=false.");
        }
        return details.toString();
    }

    private static String claims(IssuedToken credential) {
        if (CallerParts.of(credential.caller()).opaque()) {
            return "an opaque token";
        }
        try {
            Map<String, Object> claims =
                    JWTParser.parse(credential.token()).getJWTClaimsSet().getClaims();
            return TELLING_CLAIMS.stream()
                    .map(name -> name + "=" + show(claims.get(name)))
                    .collect(Collectors.joining(", "));
        } catch (ParseException e) {
            return "claims that are not valid: " + e.getMessage();
        }
    }

    private static Object show(@Nullable Object value) {
        return value instanceof Date date ? date.toInstant() : Objects.requireNonNullElse(value, "(none)");
    }
}
