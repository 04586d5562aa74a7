package dev.gatehouse.test.internal.authentication;

import com.nimbusds.jwt.JWTParser;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.issuers.IssuerStub;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.run.IssuedToken;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.security.core.AuthenticationException;

/** The wording of failures. None of it holds a token. */
public final class FailureMessages {
    static final String NO_AUTHENTICATOR = "This test's context has nothing that reads a token: no bearer filter, no"
            + " JwtDecoder or introspector bean, and no Gatehouse starter. Use @SpringBootTest, or @Import the class"
            + " that defines the decoder. For a test that needs only a name and authorities, use"
            + " @WithMockAuthentication.";

    private static final List<String> TELLING_CLAIMS = List.of("iss", "aud", "iat", "exp");

    private FailureMessages() {}

    public static String neverFiltered(String request) {
        return request + " had a token but never met a bearer filter, because it skipped Spring Security altogether."
                + " Add @AutoConfigureMockMvc, without addFilters = false: Boot's RestTestClient and WebTestClient need it"
                + " too. If you build MockMvc yourself, use apply(springSecurity()).";
    }

    static String unread(IssuedToken credential, String request, @Nullable Object chain) {
        return request + " had " + credential + " but never met a bearer filter: "
                + (chain == null ? "no security filter chain matches it." : "its security filter chain has none.")
                + " Add Gatehouse or oauth2ResourceServer(...) to the chain that should take it. If the request needs no"
                + " token, mark the test @WithAnonymousUser.";
    }

    static String undecided(IssuedToken credential) {
        return "The app could not be asked about " + credential + " ahead of the test, because its decoder is a mock or"
                + " depends on the request. Requests carry the token, but services see no caller. Stub a mock in"
                + " @BeforeEach and set setupBefore = TEST_EXECUTION.";
    }

    static String refused(IssuedToken credential, RuntimeException refusal, IssuerStubs stubs) {
        String reason = refusal instanceof AuthenticationException ? refusal.getMessage() : refusal.toString();
        Throwable root = NestedExceptionUtils.getMostSpecificCause(refusal);
        if (root.getMessage() != null && !String.valueOf(reason).contains(root.getMessage())) {
            reason += " (" + root.getMessage() + ")";
        }
        String lead = "The app refuses " + credential + ", which has no flaw: "
                + String.valueOf(reason).replace(credential.token(), "<token>");
        return stubs.starter() != null ? lead : lead + "\n" + stockDetails(credential, stubs.of(credential.caller()));
    }

    /** Spring's validators name the claim but not its values. */
    private static String stockDetails(IssuedToken credential, IssuerStub stub) {
        StringBuilder details = new StringBuilder(
                        "  expected: iss=" + stub.issuer().issuerUri())
                .append(stub.audiences().isEmpty() ? "" : ", aud in " + stub.audiences())
                .append(", valid at " + Instant.now().truncatedTo(ChronoUnit.SECONDS))
                .append(", and whatever the app's own validators ask\n  actual:   " + claims(credential));
        if (stub.audiences().isEmpty()) {
            details.append(
                    "\nThe kit sees no audience in Boot's keys. If the app checks one, set gatehouse.test.audience.");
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
