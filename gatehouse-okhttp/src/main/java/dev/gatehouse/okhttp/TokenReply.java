package dev.gatehouse.okhttp;

import com.squareup.moshi.JsonDataException;
import com.squareup.moshi.JsonReader;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import okhttp3.Response;
import okio.BufferedSource;
import okio.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * A token endpoint's answer (RFC 6749, sections 5.1 and 5.2). Of its text only the error code ever goes into an
 * exception: some issuers repeat the refused token in {@code error_description}.
 */
final class TokenReply {
    static final int MAX_BYTES = 256 * 1024;

    private static final ByteString BYTE_ORDER_MARK = ByteString.decodeHex("efbbbf");
    private static final Pattern ERROR_CODE = Pattern.compile("[a-z_]{1,40}");
    private static final List<String> SESSION_ENDED =
            Arrays.asList("invalid_grant", "login_required", "interaction_required", "consent_required");

    private final String endpoint;
    private final int status;
    private final Map<String, String> members;

    private TokenReply(String endpoint, int status, Map<String, String> members) {
        this.endpoint = endpoint;
        this.status = status;
        this.members = members;
    }

    static TokenReply read(Response response) throws IOException {
        String endpoint =
                "The token endpoint at " + Addresses.originOf(response.request().url());
        BufferedSource body = Objects.requireNonNull(response.body()).source();
        if (body.request(MAX_BYTES + 1L)) {
            throw new IOException(endpoint + " sent more than " + MAX_BYTES + " bytes.");
        }
        if (body.rangeEquals(0, BYTE_ORDER_MARK)) {
            body.skip(BYTE_ORDER_MARK.size());
        }
        return new TokenReply(endpoint, response.code(), scalarMembers(body));
    }

    /** Returns nothing for a body that is not a JSON object, such as a proxy's or a captive portal's page. */
    private static Map<String, String> scalarMembers(BufferedSource body) {
        Map<String, String> members = new HashMap<>();
        try (JsonReader json = JsonReader.of(body)) {
            json.beginObject();
            while (json.hasNext()) {
                String name = json.nextName();
                if (json.peek() == JsonReader.Token.STRING || json.peek() == JsonReader.Token.NUMBER) {
                    members.put(name, json.nextString());
                } else {
                    json.skipValue();
                }
            }
            json.endObject();
            return Collections.unmodifiableMap(members);
        } catch (IOException | JsonDataException notJson) {
            return Collections.emptyMap();
        }
    }

    /** Whether the issuer says that the grant is no longer good. An issuer in trouble is not taken at its word. */
    boolean endsSession() {
        return status < 500 && status != 429 && SESSION_ENDED.contains(members.get("error"));
    }

    @Nullable
    String refreshToken() {
        String token = members.get("refresh_token");
        return status != 200 || token == null || token.isEmpty() ? null : token;
    }

    Token accessToken() throws IOException {
        String value = members.get("access_token");
        if (status != 200 || members.containsKey("error")) {
            throw new IOException(describe());
        }
        if (value == null || !Token.isWellFormed(value)) {
            throw new IOException(endpoint + " answered 200, but not with JSON that has a usable access_token.");
        }
        if (!"Bearer".equalsIgnoreCase(members.getOrDefault("token_type", "Bearer"))) {
            throw new IOException(endpoint + " gave a token whose token_type is not Bearer.");
        }
        Duration lifetime = lifetime();
        return lifetime == null ? Token.of(value) : Token.of(value, lifetime);
    }

    /** The member is optional, so one that makes no sense counts as absent, and a 401 ends the token instead. */
    private @Nullable Duration lifetime() {
        try {
            long seconds = (long) Double.parseDouble(members.getOrDefault("expires_in", "0"));
            return seconds > 0 ? Duration.ofSeconds(seconds) : null;
        } catch (NumberFormatException e) {
            return null;
        }
    }

    String describe() {
        String error = members.getOrDefault("error", "");
        return endpoint + " answered " + status + (ERROR_CODE.matcher(error).matches() ? " " + error : "")
                + (status / 100 == 3 ? ", and redirects are not followed." : ".");
    }
}
