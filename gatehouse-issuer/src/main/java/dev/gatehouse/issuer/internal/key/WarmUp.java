package dev.gatehouse.issuer.internal.key;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.Base64URL;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;

/** Uses the wait for the first RSA key to load what the first token and the first HTTP answer will need. */
final class WarmUp {
    private WarmUp() {}

    /** The results are of no use. */
    static List<Object> run() {
        Base64URL number = new Base64URL("AQAB");
        return List.of(
                new JWSHeader(JWSAlgorithm.RS256),
                RSASSASigner.SUPPORTED_ALGORITHMS,
                new RSAKey.Builder(number, number).build().toJSONObject(),
                EndpointResponse.NONE,
                // The JDK's Date header loads the names of all time zones.
                DateTimeFormatter.ofPattern("EEE MMM zzz", Locale.US)
                        .withZone(ZoneId.of("GMT"))
                        .format(Instant.EPOCH));
    }
}
