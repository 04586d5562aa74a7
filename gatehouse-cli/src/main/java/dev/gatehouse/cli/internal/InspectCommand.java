package dev.gatehouse.cli.internal;

import com.nimbusds.jose.util.JSONArrayUtils;
import dev.gatehouse.issuer.internal.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "inspect",
        description = "Shows a token's header, claims and times. It verifies nothing, and calls nobody.",
        footer = {"%nExample:", "  gatehouse token --subject alice | gatehouse inspect"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class InspectCommand implements Callable<Integer> {
    private static final int SIGNED_SEGMENTS = 3;
    private static final int ENCRYPTED_SEGMENTS = 5;
    private static final long YEAR_10000 = 253_402_300_800L;
    private static final int MAX_NAME_COLUMN = 24;

    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "TOKEN",
            description =
                    "Tokens, with or without 'Bearer ' or 'NAME=', or a token endpoint's JSON reply. Default, or -: standard input.")
    List<String> words = new ArrayList<>();

    private final InputStream in;
    private final Clock clock;

    InspectCommand(InputStream in, Clock clock) {
        this.in = in;
        this.clock = clock;
    }

    @Override
    public Integer call() throws IOException {
        boolean piped = words.isEmpty() || words.equals(List.of("-"));
        Map<String, String> tokens =
                PastedTokens.in(piped ? SavedText.read(in, "standard input") : String.join(" ", words));
        PrintWriter out = spec.commandLine().getOut();
        if (tokens.size() == 1) {
            print(out, tokens.values().iterator().next());
            out.println("This token was not verified: anyone could have written it.");
            return ExitCode.OK;
        }
        tokens.forEach((title, token) -> {
            out.println("== " + title + " ==");
            try {
                print(out, token);
            } catch (IllegalArgumentException notAJwt) {
                // A reply's refresh token is mostly opaque, which must not hide the others.
                out.println(notAJwt.getMessage() + "." + System.lineSeparator());
            }
        });
        out.println("These tokens were not verified: anyone could have written them.");
        return ExitCode.OK;
    }

    private void print(PrintWriter out, String token) {
        String[] segments = token.split("\\.", -1);
        if (segments.length != SIGNED_SEGMENTS && segments.length != ENCRYPTED_SEGMENTS) {
            throw new IllegalArgumentException(
                    "This is not a JWT, which has three parts with dots between them. It may be cut short, or an opaque token that only its issuer can read");
        }
        Map<String, Object> header = decode(segments[0], "header");
        if (segments.length == ENCRYPTED_SEGMENTS && !header.containsKey("enc")) {
            throw new IllegalArgumentException(
                    "This is not a JWT: it has five parts, but no enc in its header. It may be two tokens with no space between them");
        }
        Map<String, Object> claims = segments.length == SIGNED_SEGMENTS ? decode(segments[1], "payload") : null;
        printMembers(out, "Header", header);
        if (claims == null) {
            out.println("The claims are encrypted. Only the holder of the decryption key can read them.");
        } else {
            printMembers(out, "Claims", claims);
            printTimes(out, claims);
            if (segments[2].isEmpty()) {
                out.println("It has no signature.");
            }
        }
    }

    private static Map<String, Object> decode(String segment, String name) {
        Map<String, Object> object = PastedTokens.decode(segment);
        if (object == null) {
            throw new IllegalArgumentException("This is not a JWT: its " + name + " is not a JSON object in Base64url");
        }
        return object;
    }

    private static void printMembers(PrintWriter out, String title, Map<String, Object> members) {
        int width = Math.min(
                MAX_NAME_COLUMN,
                members.keySet().stream().mapToInt(String::length).max().orElse(0));
        out.println(title);
        members.forEach((name, value) -> {
            String padding = " ".repeat(Math.max(0, width - name.length()) + 2);
            out.println("  " + Terminal.safe(name + padding + json(value)));
        });
        out.println();
    }

    private static String json(@Nullable Object value) {
        String array = JSONArrayUtils.toJSONString(Collections.singletonList(value));
        return array.substring(1, array.length() - 1);
    }

    private void printTimes(PrintWriter out, Map<String, Object> claims) {
        out.println("Times");
        printTime(out, claims.get("auth_time"), "Signed in", "Signed in");
        printTime(out, claims.get("iat"), "Issued", "Issued");
        printTime(out, claims.get("nbf"), "Valid since", "Not valid until");
        printTime(out, claims.get("exp"), "Expired", "Expires");
        if (claims.get("exp") == null) {
            out.println("  It has no exp, so it never expires.");
        }
        out.println();
    }

    private void printTime(PrintWriter out, @Nullable Object value, String past, String future) {
        if (value instanceof Number number && number.doubleValue() >= 0 && number.doubleValue() < YEAR_10000) {
            long ahead = number.longValue() - clock.instant().getEpochSecond();
            String when = Instant.ofEpochSecond(number.longValue())
                    .toString()
                    .replace("T", " ")
                    .replace("Z", " UTC");
            out.printf("  %-16s %s (%s)%n", ahead > 0 ? future : past, when, Durations.fromNow(ahead));
        } else if (value != null) {
            out.printf("  %-16s %s is not a time in seconds since 1970%n", future, Terminal.safe(json(value)));
        }
    }
}
