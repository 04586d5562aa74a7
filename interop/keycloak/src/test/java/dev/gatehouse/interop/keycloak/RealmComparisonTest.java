package dev.gatehouse.interop.keycloak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.nimbusds.jwt.SignedJWT;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.issuer.internal.realm.KeycloakRealm;
import dev.gatehouse.issuer.internal.realm.RealmFile;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.util.MultiValueMap;
import org.springframework.web.client.HttpClientErrorException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Asks Keycloak and the development issuer, which read the same file, for every token, and compares the claims. */
@ExtendWith(Keycloak.Shared.class)
class RealmComparisonTest {
    private static final String TOKEN = "/protocol/openid-connect/token";
    private static final String CALLBACK = "http://localhost:5173/app/callback";
    private static final JsonMapper JSON = new JsonMapper();

    private final Keycloak keycloak;

    RealmComparisonTest(Keycloak keycloak) {
        this.keycloak = keycloak;
    }

    @ParameterizedTest
    @CsvSource({"minimal, 5", "older, 4", "own-scopes, 4", "shop, 33"})
    void aHandWrittenFileGivesTheSameTokens(String realm, int tokens) throws Exception {
        Path file = Keycloak.REALM_FILES.resolve(realm + ".json");

        assertThat(compareAll(realm, file, false)).as("tokens compared").isEqualTo(tokens);
    }

    @Test
    void aFullExportGivesTheSameTokens() throws Exception {
        String export = Files.readString(keycloak.export());
        assertThat(export).contains("argon2", "authenticationFlows").doesNotContain("alice-password");
        keycloak.adminApi("shop").delete().retrieve().toBodilessEntity();
        keycloak.adminApi("")
                .post()
                .contentType(MediaType.APPLICATION_JSON)
                .body(export.getBytes(UTF_8))
                .retrieve()
                .toBodilessEntity();

        assertThat(compareAll("shop", keycloak.export(), true))
                .as("tokens compared")
                .isEqualTo(33);
    }

    /** This is the token of {@code @WithJwt(subject = "alice")}. */
    @Test
    void aMintedTokenIsThatOfASignInInABrowser() throws Exception {
        try (TestIssuer issuer = start(Keycloak.REALM_FILES.resolve("shop.json"))) {
            assertSameClaims("alice", issuer.issue(Caller.user("alice")), signInAsAlice(), true);
        }
    }

    /** Tries every client, with its own credentials and each user's, and with no, some, all and unknown scopes. */
    private int compareAll(String realm, Path file, boolean hasIds) throws Exception {
        JsonNode written = JSON.readTree(Keycloak.REALM_FILES.resolve(realm + ".json"));
        int compared = 0;
        try (TestIssuer issuer = start(file)) {
            for (Map<String, String> form : requests(written)) {
                String theirs = accessToken(keycloak.realm(realm).issuer(), form);
                String ours = accessToken(issuer.issuerUri(), form);
                assertThat(ours != null).as("a token for %s", form).isEqualTo(theirs != null);
                if (theirs != null) {
                    assertSameClaims(form.toString(), ours, theirs, hasIds);
                    compared++;
                }
            }
        }
        return compared;
    }

    private static List<Map<String, String>> requests(JsonNode realm) {
        List<Map<String, String>> grants = new ArrayList<>(List.of(Map.of("grant_type", "client_credentials")));
        for (JsonNode user : realm.path("users")) {
            if (user.has("credentials")) {
                grants.add(Map.of(
                        "grant_type",
                        "password",
                        "username",
                        user.path("username").asString(),
                        "password",
                        user.at("/credentials/0/value").asString()));
            }
        }
        List<Map<String, String>> requests = new ArrayList<>();
        for (JsonNode client : realm.path("clients")) {
            String id = client.path("clientId").asString();
            String optional = client.has("optionalClientScopes")
                    ? client.path("optionalClientScopes")
                            .valueStream()
                            .map(JsonNode::asString)
                            .collect(Collectors.joining(" "))
                    : "offline_access phone";
            for (Map<String, String> grant : grants) {
                for (String scope : List.of("", "openid", "nonsense", "openid " + optional)) {
                    Map<String, String> form = new TreeMap<>(grant);
                    form.put("client_id", id);
                    if (client.has("secret")) {
                        form.put("client_secret", id.toLowerCase(Locale.ROOT).replace("-api", "") + "-secret");
                    }
                    if (!scope.isEmpty()) {
                        form.put("scope", scope);
                    }
                    requests.add(form);
                }
            }
        }
        return requests;
    }

    private static void assertSameClaims(String request, String ours, String theirs, boolean hasIds)
            throws ParseException {
        SignedJWT our = SignedJWT.parse(ours);
        SignedJWT their = SignedJWT.parse(theirs);

        assertThat(comparable(our, hasIds)).as(request).isEqualTo(comparable(their, hasIds));
        // Keycloak reads its clock once for iat and once for exp.
        assertThat(lifetime(our)).as("lifetime for %s", request).isCloseTo(lifetime(their), within(1L));
        assertThat(our.getHeader().getType()).isEqualTo(their.getHeader().getType());
        assertThat(our.getHeader().getAlgorithm()).isEqualTo(their.getHeader().getAlgorithm());
    }

    /** Of the values that differ in each token, and of a user id that Keycloak made up, only the type is compared. */
    private static Object comparable(SignedJWT token, boolean hasIds) {
        Map<String, Object> claims = token.getPayload().toJSONObject();
        for (String name : List.of("iat", "exp", "auth_time", "jti", "sid")) {
            claims.computeIfPresent(name, (unused, value) -> value.getClass());
        }
        claims.computeIfPresent("sub", (unused, value) -> hasIds ? value : value.getClass());
        claims.computeIfPresent(
                "iss", (unused, value) -> URI.create((String) value).getPath());
        claims.computeIfPresent("scope", (unused, value) -> List.of(((String) value).split(" ", -1)));
        return unordered(claims);
    }

    /** Keycloak's lists come out of hash sets. */
    private static Object unordered(Object value) {
        if (value instanceof Map<?, ?> object) {
            Map<Object, Object> sorted = new TreeMap<>();
            object.forEach((name, member) -> sorted.put(name, unordered(member)));
            return sorted;
        }
        return value instanceof List<?> list
                ? list.stream().sorted(Comparator.comparing(String::valueOf)).toList()
                : value;
    }

    private static long lifetime(SignedJWT token) {
        Map<String, Object> claims = token.getPayload().toJSONObject();
        return (Long) claims.get("exp") - (Long) claims.get("iat");
    }

    private static TestIssuer start(Path file) {
        TestIssuer.Builder builder = TestIssuer.builder();
        ((KeycloakRealm.Receiver) builder).useRealm(RealmFile.read(file, Keycloak.VARIABLES::get));
        return builder.start();
    }

    /** Null if the request is refused. */
    private static String accessToken(String issuer, Map<String, String> form) {
        try {
            return Http.CLIENT
                    .post()
                    .uri(issuer + TOKEN)
                    .contentType(MediaType.APPLICATION_FORM_URLENCODED)
                    .body(MultiValueMap.fromSingleValue(form))
                    .retrieve()
                    .body(Realm.Grant.class)
                    .accessToken();
        } catch (HttpClientErrorException refused) {
            return null;
        }
    }

    private String signInAsAlice() {
        String issuer = keycloak.realm("shop").issuer();
        ResponseEntity<String> page = Http.CLIENT
                .get()
                .uri(issuer + "/protocol/openid-connect/auth?response_type=code&client_id=storefront&redirect_uri="
                        + CALLBACK)
                .retrieve()
                .toEntity(String.class);
        String cookies = page.getHeaders().getOrEmpty("Set-Cookie").stream()
                .map(cookie -> cookie.split(";", 2)[0])
                .collect(Collectors.joining("; "));
        String action =
                page.getBody().replaceFirst("(?s).*?action=\"(.*?)\".*", "$1").replace("&amp;", "&");
        URI redirect = Http.CLIENT
                .post()
                .uri(URI.create(action))
                .header("Cookie", cookies)
                .contentType(MediaType.APPLICATION_FORM_URLENCODED)
                .body("username=alice&password=alice-password")
                .retrieve()
                .toBodilessEntity()
                .getHeaders()
                .getLocation();
        String code = redirect.getQuery().replaceFirst(".*\\bcode=([^&]*).*", "$1");
        return accessToken(
                issuer,
                Map.of(
                        "grant_type",
                        "authorization_code",
                        "client_id",
                        "storefront",
                        "redirect_uri",
                        CALLBACK,
                        "code",
                        code));
    }
}
