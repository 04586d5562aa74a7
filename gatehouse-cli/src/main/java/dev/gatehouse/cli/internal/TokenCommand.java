package dev.gatehouse.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.security.cert.X509Certificate;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
        name = "token",
        description = "Prints an access token from the running issuer, and nothing else.",
        footer = {"%nExample:", "  TOKEN=$(gatehouse token --subject alice --scope read:posts)"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class TokenCommand implements Runnable {
    private static final int TIMEOUT_MILLIS = 15_000;

    @Spec
    CommandSpec spec;

    @Option(names = "--subject", paramLabel = "NAME", description = "The user. A listed caller brings its claims.")
    @Nullable
    String subject;

    @Option(
            names = "--client",
            paramLabel = "ID",
            description = "The client. With no subject, the token is a machine's.")
    @Nullable
    String client;

    @Option(names = "--scope", paramLabel = "SCOPE", split = ",", description = "Scopes. Repeatable.")
    List<String> scopes = new ArrayList<>();

    @Option(
            names = "--role",
            paramLabel = "ROLE",
            split = ",",
            description = "Roles, in place of the caller's. Repeatable.")
    List<String> roles = new ArrayList<>();

    @Option(names = "--audience", paramLabel = "AUD", description = "In place of the issuer's audience. Repeatable.")
    List<String> audience = new ArrayList<>();

    @Option(names = "--claim", paramLabel = "NAME=VALUE", description = "A claim: JSON, or else text. Repeatable.")
    Map<String, String> claims = new LinkedHashMap<>();

    @Option(names = "--tenant", paramLabel = "NAME", description = "Fills {tenant} in the issuer URI.")
    @Nullable
    String tenant;

    @Option(names = "--lifetime", paramLabel = "TIME", description = "Such as 90s, 15m, 8h or 30d.")
    @Nullable
    String lifetime;

    @Option(
            names = "--flaw",
            paramLabel = "FLAW",
            completionCandidates = FlawNames.class,
            description = "Make it wrong in one way: ${COMPLETION-CANDIDATES}.")
    @Nullable
    String flaw;

    @Option(names = "--opaque", description = "A random string, for introspection.")
    boolean opaque;

    @Option(names = "--port", paramLabel = "PORT", description = "The issuer's port on 127.0.0.1. Default: 9000.")
    @Nullable
    Integer port;

    @Option(names = "--url", paramLabel = "URL", description = "Or its whole address, as serve prints it.")
    @Nullable
    URI url;

    @Override
    public void run() {
        String issuer;
        String request;
        try {
            issuer = address();
            request = JSONObjectUtils.toJSONString(request());
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage());
        }
        try {
            spec.commandLine().getOut().println(Terminal.safe(mint(issuer, request)));
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "No issuer answers at " + issuer + " (" + e.getMessage()
                            + "). Start one with 'gatehouse serve', or give --url, with https if it runs with --tls",
                    e);
        }
    }

    private String address() {
        if (url == null) {
            if (port != null && (port < 1 || port > 65535)) {
                throw new IllegalArgumentException("The port must be from 1 to 65535, not " + port);
            }
            return "http://127.0.0.1:" + (port != null ? port : ServeCommand.DEFAULT_PORT);
        }
        if (port != null) {
            throw new IllegalArgumentException("Give --url or --port, not both");
        }
        if (url.getHost() == null || !url.toString().matches("https?://[^?#@]+")) {
            throw new IllegalArgumentException("--url must be an address such as http://127.0.0.1:9000");
        }
        return url.toString().replaceFirst("/+$", "");
    }

    private Map<String, @Nullable Object> request() {
        if (subject == null && client == null) {
            throw new IllegalArgumentException("Give --subject, --client or both");
        }
        // Mostly a shell variable that is not set. The issuer would take it as absent, and mint another kind of token.
        for (OptionSpec option : spec.commandLine().getParseResult().matchedOptions()) {
            if (option.originalStringValues().stream().anyMatch(String::isBlank)
                    && !option.type().equals(boolean.class)) {
                throw new IllegalArgumentException(option.longestName() + " is empty");
            }
        }
        if (flaw != null && !FlawNames.ALL.contains(FlawNames.spell(flaw))) {
            throw new IllegalArgumentException("--flaw must be one of " + String.join(", ", FlawNames.ALL));
        }
        if (String.join("", spec.commandLine().getParseResult().originalArgs()).contains("\uFFFD")) {
            throw new IllegalArgumentException(
                    "Java could not read a character of an option. Use a UTF-8 locale, such as LC_ALL=C.UTF-8");
        }
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        claims.forEach((name, text) -> values.put(name, jsonOrText(text)));

        Map<String, @Nullable Object> request = new LinkedHashMap<>();
        request.put("subject", subject);
        request.put("client", client);
        request.put("scopes", scopes);
        request.put("roles", roles);
        request.put("audience", audience);
        request.put("claims", JSONObjectUtils.toJSONString(values));
        request.put("tenant", tenant);
        request.put(
                "lifetime", lifetime == null ? null : Durations.parse(lifetime).toSeconds());
        request.put("flaw", flaw);
        request.put("opaque", opaque);
        return request;
    }

    private static @Nullable Object jsonOrText(String text) {
        Object value = JsonValues.parseValue(text);
        // A number that would be written back differently, such as 1.10 or a long id, stays text.
        boolean altered = value instanceof Number && !value.toString().equals(text);
        return (value != null || text.strip().equals("null")) && !altered ? value : text;
    }

    private static String mint(String issuer, String request) throws IOException {
        HttpURLConnection http =
                (HttpURLConnection) URI.create(issuer + "/console/mint").toURL().openConnection(Proxy.NO_PROXY);
        if (http instanceof HttpsURLConnection https) {
            List<X509Certificate> generated = GeneratedCertificate.allIn(GeneratedCertificate.usualFolder());
            https.setSSLSocketFactory(TlsKeyStores.trusting(generated).getSocketFactory());
        }
        http.setConnectTimeout(TIMEOUT_MILLIS);
        http.setReadTimeout(TIMEOUT_MILLIS);
        http.setInstanceFollowRedirects(false);
        http.setRequestProperty("Content-Type", "application/json");
        http.setDoOutput(true);
        try (OutputStream out = http.getOutputStream()) {
            out.write(request.getBytes(UTF_8));
        }
        int status = http.getResponseCode();
        Map<String, Object> reply;
        try (InputStream in = status < 400 ? http.getInputStream() : http.getErrorStream()) {
            reply = in == null ? Map.of() : objectOrEmpty(SavedText.read(in, "the answer of " + issuer));
        }
        if (status == 200 && reply.get("token") instanceof String token) {
            return token;
        }
        if (status != 404 && reply.get("error_description") instanceof String reason) {
            throw new IllegalArgumentException("The issuer refused: " + reason);
        }
        throw new IllegalArgumentException(
                "There is no Gatehouse issuer at " + issuer + " (it answered " + status + ")");
    }

    private static Map<String, Object> objectOrEmpty(String text) {
        try {
            return text.startsWith("{") ? JSONObjectUtils.parse(text) : Map.of();
        } catch (ParseException e) {
            return Map.of();
        }
    }

    static final class FlawNames implements Iterable<String> {
        static final List<String> ALL =
                Arrays.stream(Flaw.values()).map(flaw -> spell(flaw.name())).toList();

        static String spell(String name) {
            return name.toLowerCase(Locale.ROOT).replace('_', '-');
        }

        @Override
        public Iterator<String> iterator() {
            return ALL.iterator();
        }
    }
}
