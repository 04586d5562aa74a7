package dev.gatehouse.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.issuer.internal.JsonValues;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the tokens in what someone pasted or piped. */
final class PastedTokens {
    private static final List<String> REPLY_MEMBERS = List.of("access_token", "id_token", "refresh_token");
    private static final Pattern PREFIX = Pattern.compile(
            "(?imU)^\\s*((export|set)\\s+)?((\\$env:|\\$)?[a-z_]\\w{0,63}\\s*=\\s*(?=\\S))?(authorization\\s*:\\s*)?((bearer|dpop)\\s+)?");

    private PastedTokens() {}

    /** The tokens in their order, each under a title. There is at least one. */
    static Map<String, String> in(String pasted) {
        Map<String, String> tokens = pasted.stripLeading().startsWith("{") ? inReply(pasted) : inText(pasted);
        if (tokens.isEmpty()) {
            throw new IllegalArgumentException("There is no token. Give it as an argument or on standard input");
        }
        return tokens;
    }

    /** The object in a token's header or payload, or null if the segment holds none. */
    static @Nullable Map<String, Object> decode(String segment) {
        try {
            return JsonValues.parse(new String(Base64.getUrlDecoder().decode(segment), UTF_8));
        } catch (IllegalArgumentException notBase64) {
            return null;
        }
    }

    private static Map<String, String> inReply(String json) {
        Map<String, Object> reply = JsonValues.parse(json);
        if (reply == null) {
            throw new IllegalArgumentException("This starts like a token endpoint's reply, but is not valid JSON");
        }
        Map<String, String> tokens = new LinkedHashMap<>();
        for (String name : REPLY_MEMBERS) {
            if (reply.get(name) instanceof String token) {
                tokens.put(name, token);
            }
        }
        if (tokens.isEmpty()) {
            throw new IllegalArgumentException(
                    reply.containsKey("error")
                            ? "The reply has no token, but the error " + reply.get("error") + ": "
                                    + reply.getOrDefault("error_description", "no description")
                            : "The JSON has none of " + String.join(", ", REPLY_MEMBERS));
        }
        return tokens;
    }

    /** A token may be in quotes, after a variable or a header's name and scheme, or broken over lines. */
    private static Map<String, String> inText(String pasted) {
        String bare = PREFIX.matcher(pasted.replaceAll("[\"'`\u2018\u2019\u201C\u201D\\p{Cf}]", ""))
                .replaceAll(" ");
        Map<String, String> tokens = new LinkedHashMap<>();
        for (String word : bare.split("(?U)\\s+", -1)) {
            if (!word.isEmpty()) {
                boolean starts = tokens.isEmpty() || startsWithHeader(word);
                tokens.merge("Token " + (tokens.size() + (starts ? 1 : 0)), word, String::concat);
            }
        }
        return tokens;
    }

    private static boolean startsWithHeader(String word) {
        Map<String, Object> header = decode(word.split("\\.", 2)[0]);
        return header != null && header.containsKey("alg");
    }
}
