package dev.gatehouse.cli.internal;

import dev.gatehouse.issuer.internal.SavedText;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * A value in the config file that knows its line. It works on YAML's syntax tree, so no object is ever built from a
 * tag, and text stays as typed: the secret 0123 is not octal, and the country NO is not false.
 *
 * @param node null for an empty file
 * @param position the value's key, whose line an error names
 */
record ConfigNode(
        Path file,
        Map<String, String> environment,
        String path,
        @Nullable Node node,
        @Nullable Mark position) {
    static final int MAX_DEPTH = 50;
    private static final int MAX_ALIASES = 25;
    private static final String NEEDS_QUOTES = "Put a value that starts with * or ! in quotes";
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)(?::-?([^}]*))?}");

    static ConfigNode read(Path file, Map<String, String> environment) {
        String text = SavedText.read(file);
        if (text.stripLeading().startsWith("{")) {
            // JSON allows tabs between values, and an escaped slash, and SnakeYAML takes neither.
            text = text.replace('\t', ' ').replaceAll("(\\\\\\\\)|\\\\(/)", "$1$2");
        }
        LoaderOptions limits = new LoaderOptions();
        limits.setNestingDepthLimit(MAX_DEPTH);
        limits.setMaxAliasesForCollections(MAX_ALIASES);
        try {
            return new ConfigNode(file, environment, "", new Yaml(limits).compose(new StringReader(text)), null);
        } catch (MarkedYAMLException e) {
            // The exception's own message quotes the line, which may hold a secret. So may an alias's or tag's name.
            String problem = e.getProblem().matches("(?s).*(alias|tag).*") ? NEEDS_QUOTES : e.getProblem();
            throw new ConfigNode(file, environment, "", null, e.getProblemMark())
                    .error("This is not valid YAML or JSON: " + problem + hint(text));
        } catch (YAMLException e) {
            throw new IllegalArgumentException(file + ": This is not valid YAML or JSON: " + e.getMessage(), e);
        }
    }

    /** Names a cause that the parser reports on another line, and that no editor shows. */
    private static String hint(String text) {
        int space = text.indexOf('\u00A0');
        return space < 0 ? "" : ". Line " + text.substring(0, space + 1).lines().count() + " has a no-break space";
    }

    ConfigFileException error(String problem) {
        return new ConfigFileException(located(problem));
    }

    /** A message that names this value's file, line and key. */
    String located(String message) {
        String line = position == null ? "" : ", line " + (position.getLine() + 1);
        return file + line + (path.isEmpty() ? "" : ", " + path) + ": " + message;
    }

    /** Runs a step that uses this value, and gives its failure this place in the file. */
    void atThisLine(Runnable step) {
        try {
            step.run();
        } catch (ConfigFileException placed) {
            throw placed;
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    Map<String, ConfigNode> members() {
        Map<String, ConfigNode> members = new LinkedHashMap<>();
        if (isEmpty()) {
            return members;
        }
        if (!(node instanceof MappingNode mapping)) {
            throw error("Expected lines of the form 'name: value'");
        }
        for (NodeTuple pair : mapping.getValue()) {
            if (!(pair.getKeyNode() instanceof ScalarNode key) || key.getTag().equals(Tag.MERGE)) {
                throw error("A name must be plain text, and << is not supported");
            }
            String name = key.getValue();
            ConfigNode member = new ConfigNode(
                    file,
                    environment,
                    path.isEmpty() ? name : path + "." + name,
                    pair.getValueNode(),
                    key.getStartMark());
            // A word processor's spaces and quotes would silently become part of the name.
            if (!name.matches("(?sU)[^\\s\\p{Cf}\u2018\u201C](.*[^\\s\\p{Cf}])?")) {
                throw member.error("The name is empty, or starts or ends with a special space or a curly quote");
            }
            if (members.put(name, member) != null) {
                throw member.error("This name is given twice");
            }
        }
        return members;
    }

    /** The text, with each ${NAME} or ${NAME:default} taken from the environment. */
    String text() {
        if (isEmpty() || !(node instanceof ScalarNode scalar)) {
            throw error("Expected one value");
        }
        return VARIABLE.matcher(typed(scalar)).replaceAll(variable -> {
            String value = environment.getOrDefault(variable.group(1), variable.group(2));
            if (value == null) {
                throw error("The environment variable " + variable.group(1) + " is not set");
            }
            return Matcher.quoteReplacement(value);
        });
    }

    /** A list, or one value with commas between its items. */
    String[] texts() {
        if (node instanceof SequenceNode) {
            return items().stream().map(ConfigNode::text).toArray(String[]::new);
        }
        return text().strip().split("\\s*,\\s*", -1);
    }

    /** Whether the value, or an item of it, has a space inside and no quotes around it. */
    boolean hasUnquotedSpace() {
        if (node instanceof ScalarNode scalar) {
            return scalar.isPlain() && Arrays.stream(texts()).anyMatch(text -> text.contains(" "));
        }
        return items().stream().anyMatch(ConfigNode::hasUnquotedSpace);
    }

    /** Names with dots between them. A claim that is named by a URL is one name, and a list is taken as it is. */
    String[] claimPath() {
        if (node instanceof SequenceNode) {
            return texts();
        }
        return text().contains("/") ? new String[] {text()} : text().split("\\.", -1);
    }

    boolean flag() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw error("Expected true or false");
        };
    }

    Map<String, @Nullable Object> claims() {
        return claims(0);
    }

    private Map<String, @Nullable Object> claims(int depth) {
        Map<String, @Nullable Object> claims = new LinkedHashMap<>();
        members().forEach((name, value) -> claims.put(name, value.json(depth + 1)));
        return claims;
    }

    /** Only what JSON would also read as a boolean or a number is one. */
    private @Nullable Object json(int depth) {
        if (depth > MAX_DEPTH) {
            throw error("This value is nested too deeply, or contains itself");
        }
        if (isEmpty()) {
            return null;
        }
        if (!(node instanceof ScalarNode scalar)) {
            List<@Nullable Object> values = new ArrayList<>();
            items().forEach(item -> values.add(item.json(depth + 1)));
            return node instanceof SequenceNode ? values : claims(depth);
        }
        String bare = scalar.isPlain() ? scalar.getValue() : "";
        if (bare.matches("(?i)true|false")) {
            return Boolean.valueOf(bare);
        }
        if (bare.matches("-?(0|[1-9]\\d{0,17})(\\.\\d{1,17})?")) {
            return bare.contains(".") ? new BigDecimal(bare) : new BigInteger(bare);
        }
        return text();
    }

    private List<ConfigNode> items() {
        List<Node> nodes = node instanceof SequenceNode sequence ? sequence.getValue() : List.of();
        return nodes.stream()
                .map(item -> new ConfigNode(file, environment, path, item, item.getStartMark()))
                .toList();
    }

    private String typed(ScalarNode scalar) {
        // The secret "!open sesame" would silently become "sesame".
        if (scalar.getTag().isSecondary()) {
            throw error(NEEDS_QUOTES);
        }
        if (scalar.isPlain() && scalar.getValue().matches("(?sU)[\\s\u2018\u201C].*|.*\\s")) {
            throw error(
                    "The value starts or ends with a special space or a curly quote. Retype it, or put it in straight quotes");
        }
        return scalar.getValue();
    }

    private boolean isEmpty() {
        return node == null || node.getTag().equals(Tag.NULL);
    }

    /** Values can be secrets. */
    @Override
    public String toString() {
        return path;
    }

    /** A failure that already names its file and line. */
    static final class ConfigFileException extends IllegalArgumentException {
        private ConfigFileException(String message) {
            super(message);
        }
    }
}
