package dev.gatehouse.issuer.internal.realm;

import com.nimbusds.jose.shaded.gson.stream.JsonReader;
import com.nimbusds.jose.shaded.gson.stream.JsonToken;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the text of a realm file into a realm: fills its placeholders, parses it, and names the file in errors. */
public final class RealmFile {
    public static final int MAX_BYTES = 16 * 1024 * 1024;

    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{(?:env\\.)?([\\w.-]+)(?::([^}\"\\n]*))?}");
    private static final Pattern STRING_OR_PLACEHOLDER =
            Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|" + PLACEHOLDER.pattern());
    private static final Pattern POSITION = Pattern.compile("line (\\d+) column (\\d+)");

    private final Function<String, @Nullable String> variables;
    private final Set<String> warnings = new LinkedHashSet<>();

    private RealmFile(Function<String, @Nullable String> variables) {
        this.variables = variables;
    }

    /** An export to a folder keeps the users of NAME-realm.json in NAME-users-0.json and so on, which are read too. */
    public static KeycloakRealm read(Path file, Function<String, @Nullable String> variables) {
        RealmFile reader = new RealmFile(variables);
        String text = SavedText.read(file, MAX_BYTES);
        List<RealmNode> userFiles = new ArrayList<>();
        for (Path users = usersBeside(file, 0); users != null; users = usersBeside(file, userFiles.size())) {
            userFiles.add(reader.parse(SavedText.read(users, MAX_BYTES), users.toString()));
        }
        return reader.realm(text, file.toString(), userFiles);
    }

    /** Reads a realm that is not a file of its own, such as one in a jar. The name is for messages. */
    public static KeycloakRealm read(InputStream in, String name, Function<String, @Nullable String> variables)
            throws IOException {
        return new RealmFile(variables).realm(SavedText.read(in, name, MAX_BYTES), name, List.of());
    }

    private static @Nullable Path usersBeside(Path file, int index) {
        String name = String.valueOf(file.getFileName());
        Path users = file.resolveSibling(name.replaceFirst("-realm\\.json$", "-users-" + index + ".json"));
        return !users.equals(file) && Files.isRegularFile(users) ? users : null;
    }

    private KeycloakRealm realm(String text, String name, List<RealmNode> userFiles) {
        RealmNode realm = parse(text, name);
        try {
            List<RealmNode> users = new ArrayList<>(realm.objects("users"));
            userFiles.forEach(file -> users.addAll(file.objects("users")));
            return new RealmImport(realm, warnings).finish(users);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("Cannot use the realm file " + name + ": " + e.getMessage(), e);
        }
    }

    /** An export of all realms is a list, from which the one besides master is taken. */
    private RealmNode parse(String text, String name) {
        String json =
                STRING_OR_PLACEHOLDER.matcher(text).replaceAll(part -> Matcher.quoteReplacement(fill(part.group())));
        Object document = JsonValues.parseValue(json);
        if (document == null) {
            throw new IllegalArgumentException(
                    "Cannot use the realm file " + name + ": it is not valid JSON" + whereItBreaks(json));
        }
        List<RealmNode> realms = new ArrayList<>();
        for (Object item : document instanceof List<?> list ? list : List.of(document)) {
            if (item instanceof Map<?, ?> realm && !(document instanceof List && "master".equals(realm.get("realm")))) {
                realms.add(new RealmNode("", realm));
            }
        }
        if (realms.size() != 1) {
            throw new IllegalArgumentException("Cannot use the realm file " + name + ": it holds " + realms.size()
                    + " realms. Export one, with --realm");
        }
        return realms.get(0);
    }

    /** One with no value stays as it is, as in Keycloak, whose own exports hold message keys such as ${client_account}. */
    private String fill(String part) {
        if (!part.contains("${")) {
            return part;
        }
        return PLACEHOLDER.matcher(part).replaceAll(placeholder -> {
            String variable = placeholder.group(1);
            String value = variables.apply(variable);
            if (value != null) {
                return Matcher.quoteReplacement(part.startsWith("\"") ? escaped(value) : value);
            }
            if (placeholder.group(2) == null && variable.matches("[A-Z][A-Z0-9_]*")) {
                warnings.add("The variable " + variable + " is not set, so its placeholder stays as text");
            }
            return Matcher.quoteReplacement(Objects.requireNonNullElse(placeholder.group(2), placeholder.group()));
        });
    }

    private static String escaped(String value) {
        String object = JSONObjectUtils.toJSONString(Map.of("", value));
        return object.substring("{\"\":\"".length(), object.length() - "\"}".length());
    }

    /** Nimbus hides where parsing failed, so the parser inside it is asked again. Its message may quote a secret. */
    private static String whereItBreaks(String json) {
        try (JsonReader reader = new JsonReader(new StringReader(json))) {
            reader.skipValue();
            return reader.peek() == JsonToken.END_DOCUMENT ? "" : " after its end";
        } catch (IOException | LinkageError e) {
            Matcher position = POSITION.matcher(String.valueOf(e.getMessage()));
            String place = position.find() ? " near line " + position.group(1) + ", column " + position.group(2) : "";
            return place + (json.indexOf('\u00A0') < 0 ? "" : ". It has a no-break space");
        }
    }
}
