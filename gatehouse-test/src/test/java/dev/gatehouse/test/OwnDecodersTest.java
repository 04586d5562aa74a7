package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.test.apps.BareApp;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.security.oauth2.core.DelegatingOAuth2TokenValidator;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.core.OAuth2TokenValidatorResult;
import org.springframework.security.oauth2.jose.jws.MacAlgorithm;
import org.springframework.security.oauth2.jose.jws.SignatureAlgorithm;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtClaimValidator;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtValidators;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.jwt.SupplierJwtDecoder;
import org.springframework.security.oauth2.jwt.SupplierReactiveJwtDecoder;

/** An app with a decoder of its own needs no test property, and all of its checks still run. */
class OwnDecodersTest {
    private static final Caller ALICE = Caller.user("alice").scopes("read");
    private static final String ACCEPTED = "JwtAuthenticationToken alice [SCOPE_read]";
    private static final String SECRET = "s".repeat(64);
    private static final SecretKey KEY = new SecretKeySpec(SECRET.getBytes(StandardCharsets.UTF_8), "HmacSHA512");

    private static NimbusJwtDecoder hs512() {
        return NimbusJwtDecoder.withSecretKey(KEY)
                .macAlgorithm(MacAlgorithm.HS512)
                .build();
    }

    private static NimbusReactiveJwtDecoder reactiveHs512() {
        return NimbusReactiveJwtDecoder.withSecretKey(KEY)
                .macAlgorithm(MacAlgorithm.HS512)
                .build();
    }

    private static OAuth2TokenValidator<Jwt> strict() {
        return new DelegatingOAuth2TokenValidator<>(
                JwtValidators.createDefaultWithIssuer("self"),
                new JwtClaimValidator<List<String>>(
                        "aud", audience -> audience != null && audience.contains("orders-api")));
    }

    private static NimbusJwtDecoder strict(NimbusJwtDecoder decoder) {
        decoder.setJwtValidator(strict());
        return decoder;
    }

    private static NimbusReactiveJwtDecoder strict(NimbusReactiveJwtDecoder decoder) {
        decoder.setJwtValidator(strict());
        return decoder;
    }

    private static BareApp app(Object decoder, String... properties) {
        BareApp app = new BareApp(properties);
        return decoder instanceof JwtDecoder blocking
                ? app.with(JwtDecoder.class, () -> blocking).start()
                : app.with(ReactiveJwtDecoder.class, () -> (ReactiveJwtDecoder) decoder)
                        .start();
    }

    private static Jwt decode(Object decoder, String token) {
        return decoder instanceof JwtDecoder blocking
                ? blocking.decode(token)
                : ((ReactiveJwtDecoder) decoder).decode(token).block();
    }

    static Stream<Arguments> withASecret() {
        NimbusJwtDecoder wrapped = strict(hs512());
        NimbusReactiveJwtDecoder wrappedReactive = strict(reactiveHs512());
        Map<String, JwtDecoder> byTenant = Map.of("one", strict(hs512()));
        return Stream.of(
                Arguments.argumentSet("plain", strict(hs512())),
                Arguments.argumentSet("in a lambda", (JwtDecoder) token -> wrapped.decode(token)),
                Arguments.argumentSet(
                        "in a map", (JwtDecoder) token -> byTenant.get("one").decode(token)),
                Arguments.argumentSet("lazy", new SupplierJwtDecoder(() -> strict(hs512()))),
                Arguments.argumentSet("reactive", strict(reactiveHs512())),
                Arguments.argumentSet(
                        "reactive in a lambda", (ReactiveJwtDecoder) token -> wrappedReactive.decode(token)),
                Arguments.argumentSet(
                        "reactive and lazy", new SupplierReactiveJwtDecoder(() -> strict(reactiveHs512()))));
    }

    static Stream<Arguments> withAKeySet() {
        String unreachable;
        try (TestIssuer gone = TestIssuer.builder().algorithm("ES256").start()) {
            unreachable = gone.jwkSetUri().toString();
        }
        return Stream.of(
                Arguments.argumentSet(
                        "key set",
                        strict(NimbusJwtDecoder.withJwkSetUri(unreachable)
                                .jwsAlgorithm(SignatureAlgorithm.ES384)
                                .build())),
                Arguments.argumentSet(
                        "reactive key set",
                        strict(NimbusReactiveJwtDecoder.withJwkSetUri(unreachable)
                                .build())));
    }

    @ParameterizedTest
    @MethodSource({"withASecret", "withAKeySet"})
    void theKitsTokenPassesAndEveryFlawIsRefused(Object decoder) {
        try (BareApp app = app(decoder)) {
            assertThat(app.resultFor(ALICE)).isEqualTo(ACCEPTED);
            for (Flaw flaw : Flaw.values()) {
                String token = app.tokens().issue(ALICE.flaw(flaw));
                assertThatThrownBy(() -> decode(decoder, token), flaw.name()).isInstanceOf(BadJwtException.class);
            }
            assertThat(app.resultFor(ALICE.audience("other"))).contains("The aud claim is not valid");
            assertThat(app.resultFor(ALICE.withoutClaim("aud"))).contains("The aud claim is not valid");
            assertThat(app.resultFor(ALICE.claim("iss", "other")))
                    .contains("The iss claim is not valid")
                    .doesNotContain("audience");
        }
    }

    @ParameterizedTest
    @MethodSource("withASecret")
    void theAppsOwnTokensGetTheAnswersThatTheyGotBefore(Object decoder) {
        try (BareApp app = app(decoder);
                TestIssuer own = TestIssuer.builder()
                        .secret(SECRET)
                        .algorithm("HS512")
                        .issuerUri("self")
                        .audience("orders-api")
                        .start()) {
            assertThat(app.resultFor(ALICE)).isEqualTo(ACCEPTED);

            assertThat(decode(decoder, own.issue(ALICE)).getSubject()).isEqualTo("alice");
            for (Flaw flaw : Flaw.values()) {
                assertThatThrownBy(() -> decode(decoder, own.issue(ALICE.flaw(flaw))), flaw.name())
                        .isInstanceOf(BadJwtException.class);
            }
        }
    }

    @Test
    void keysRotateAndAreWithdrawn() {
        JwtDecoder decoder = hs512();
        try (BareApp app = app(decoder)) {
            String old = app.tokens().issue(ALICE);
            TestIssuer issuer = app.bean(TestIssuer.class);
            issuer.rotateKey();
            assertThat(decoder.decode(issuer.issue(ALICE)).getSubject()).isEqualTo("alice");
            assertThat(decoder.decode(old).getSubject()).isEqualTo("alice");

            issuer.withdrawOldKeys();
            app.tokens().refreshKeys();

            assertThatThrownBy(() -> decoder.decode(old)).isInstanceOf(BadJwtException.class);
        }
    }

    @Test
    void theChecksOfNimbusItselfStillRun() {
        JwtDecoder decoder = NimbusJwtDecoder.withSecretKey(KEY)
                .jwtProcessorCustomizer(processor ->
                        processor.setJWTClaimsSetVerifier(new DefaultJWTClaimsVerifier<>(null, Set.of("org"))))
                .build();
        try (BareApp app = app(decoder)) {
            assertThat(app.resultFor(ALICE)).contains("missing required claims");
            assertThat(app.resultFor(ALICE.claim("org", "acme"))).isEqualTo(ACCEPTED);
        }
    }

    private static final class CheckingWrapper implements JwtDecoder {
        private final JwtDecoder inner = hs512();

        @Override
        public Jwt decode(String token) {
            Jwt jwt = inner.decode(token);
            if (!List.of("billing").equals(jwt.getAudience())) {
                throw new BadJwtException("Not for us");
            }
            return jwt;
        }
    }

    @Test
    void anAudienceThatTheWrapperChecksIsFound() {
        try (BareApp app = app(new CheckingWrapper())) {
            assertThat(app.resultFor(ALICE)).isEqualTo(ACCEPTED);
        }
    }

    private record OneCheck(String secret, String issuer, Set<String> audiences) implements OAuth2TokenValidator<Jwt> {
        @Override
        public OAuth2TokenValidatorResult validate(Jwt token) {
            boolean forUs =
                    audiences.isEmpty() ? !token.getAudience().isEmpty() : audiences.containsAll(token.getAudience());
            return forUs && issuer.equals(token.getClaimAsString("iss"))
                    ? OAuth2TokenValidatorResult.success()
                    : OAuth2TokenValidatorResult.failure(new OAuth2Error("invalid_token"));
        }
    }

    @ParameterizedTest
    @CsvSource({"shop, shop", ", gatehouse-test"})
    void oneValidatorMayCheckBothClaimsAndNeverGetsASecretForThem(String wanted, String minted) {
        NimbusJwtDecoder decoder = hs512();
        decoder.setJwtValidator(new OneCheck(SECRET, "https://id.example", wanted == null ? Set.of() : Set.of(wanted)));
        try (BareApp app = app(decoder)) {
            assertThat(decoder.decode(app.tokens().issue(ALICE)).getAudience()).containsExactly(minted);
        }
    }

    @Test
    void theAccessTokenProfileIsFound() {
        NimbusJwtDecoder decoder =
                NimbusJwtDecoder.withSecretKey(KEY).validateType(false).build();
        decoder.setJwtValidator(JwtValidators.createAtJwtValidator()
                .issuer("https://id.example")
                .audience("shop")
                .clientId("test-client")
                .build());
        try (BareApp app = app(decoder)) {
            assertThat(app.resultFor(ALICE)).isEqualTo(ACCEPTED);
        }
    }

    @Test
    void aDecoderThatTheKitCannotReachIsNamed() {
        JwtDecoder foreign = token -> {
            throw new BadJwtException("Bad signature");
        };
        try (BareApp app = app(foreign)) {
            assertThat(app.resultFor(ALICE))
                    .contains("Bad signature", "does not use the kit's issuer", "gatehouse.test.secret")
                    .doesNotContain("audience");
        }
    }

    @Test
    void besideADecoderOfBootsKeyFileAnotherKeepsRefusingTheKitsTokens(@TempDir Path folder) throws Exception {
        RSAKey own = new RSAKeyGenerator(2048).generate();
        Path file = Files.writeString(
                folder.resolve("key.pem"),
                Base64.getMimeEncoder().encodeToString(own.toPublicKey().getEncoded()));
        JwtDecoder users = NimbusJwtDecoder.withPublicKey(own.toRSAPublicKey()).build();
        JwtDecoder internal = hs512();
        JwtDecoder both = token -> (token.isEmpty() ? internal : users).decode(token);
        try (BareApp app = app(both, "spring.security.oauth2.resourceserver.jwt.public-key-location=" + file.toUri())) {
            assertThat(app.resultFor(ALICE)).isEqualTo(ACCEPTED);
            assertThatThrownBy(() -> internal.decode(app.tokens().issue(ALICE))).isInstanceOf(BadJwtException.class);
        }
    }

    @Test
    void makingATokenBuildsNoLazyDecoderThatNamesARemoteAddress() {
        List<String> built = new ArrayList<>(List.of("https://login.example.com"));
        try (BareApp app = app(new SupplierJwtDecoder(() -> {
            built.clear();
            return hs512();
        }))) {
            app.tokens().issue(ALICE);
            assertThat(built).hasSize(1);
        }
    }

    @Test
    void besideARedirectedDecoderAnotherKeepsRefusingTheKitsTokens() {
        String key = "spring.security.oauth2.resourceserver.jwt.jwk-set-uri";
        JwtDecoder partner = hs512();
        BareApp app = new BareApp(key + "=https://login.example.com/keys");
        app.with(JwtDecoder.class, () -> {
            JwtDecoder staff = NimbusJwtDecoder.withJwkSetUri(app.property(key)).build();
            return token -> (token.isEmpty() ? partner : staff).decode(token);
        });
        try (BareApp started = app.start()) {
            assertThat(started.resultFor(ALICE)).isEqualTo(ACCEPTED);
            assertThatThrownBy(() -> partner.decode(started.tokens().issue(ALICE)))
                    .isInstanceOf(BadJwtException.class);
        }
    }
}
