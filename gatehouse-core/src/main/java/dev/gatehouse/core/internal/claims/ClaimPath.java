package dev.gatehouse.core.internal.claims;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The way to a claim: {@code realm_access.roles}, {@code resource_access['shop.web'].roles}, {@code a.*.b}. */
public final class ClaimPath {
    private static final Pattern STEP = Pattern.compile(
            "\\G(?:\\.(?<plain>[^.\\[\\]'\"]+)|\\.?\\[(?:'(?<single>[^']*)'|\"(?<double>[^\"]*)\"|(?<any>\\*))\\])");
    private static final String ANY = "*";

    private final String text;
    private final List<Step> steps;

    private ClaimPath(String text, List<Step> steps) {
        this.text = text;
        this.steps = steps;
    }

    /** Throws {@link IllegalArgumentException} with the position of the mistake. */
    public static ClaimPath parse(String text) {
        String path = text.startsWith("$.") || text.startsWith("$[") ? text.substring(1) : "." + text;
        List<Step> steps = new ArrayList<>();
        Matcher step = STEP.matcher(path);
        int end = 0;
        while (step.find()) {
            String plain = step.group("plain");
            if (plain != null && !plain.equals(plain.strip())) {
                break;
            }
            String quoted = step.group("single") != null ? step.group("single") : step.group("double");
            String name = quoted != null ? quoted : Objects.requireNonNullElse(plain, ANY);
            steps.add(new Step(name, quoted == null && name.equals(ANY)));
            end = step.end();
        }
        if (end < path.length()) {
            int position = Math.max(1, end + text.length() - path.length() + 1);
            throw new IllegalArgumentException(
                    "This is not a claim path (see character " + position
                            + "). Write it like realm_access.roles, resource_access['shop.web'].roles or resource_access.*.roles.");
        }
        return new ClaimPath(text, List.copyOf(steps));
    }

    /** A path of exact names, in which dots and stars mean nothing. */
    public static ClaimPath of(String... names) {
        return new ClaimPath(
                names.length == 1 ? names[0] : "['" + String.join("']['", names) + "']",
                Arrays.stream(names).map(name -> new Step(name, false)).toList());
    }

    /** Returns the values that the path leads to. A top-level claim of exactly this name wins. */
    public List<Object> find(Map<String, Object> claims) {
        Object exact = claims.get(text);
        if (exact != null) {
            return List.of(exact);
        }
        List<Object> found = new ArrayList<>(2);
        descend(claims, 0, found);
        return found;
    }

    private void descend(@Nullable Object node, int depth, List<Object> found) {
        if (node == null) {
            return;
        }
        if (depth == steps.size()) {
            found.add(node);
            return;
        }
        Step step = steps.get(depth);
        if (node instanceof Map<?, ?> object) {
            if (step.any()) {
                object.values().forEach(member -> descend(member, depth + 1, found));
            } else {
                descend(object.get(step.name()), depth + 1, found);
            }
        } else if (step.any() && node instanceof List<?> items) {
            items.forEach(item -> descend(item, depth + 1, found));
        }
    }

    /** Returns where a token must hold a value for this path to find it: one name per step. */
    public List<String> names() {
        return text.contains("://") && !text.contains("[")
                ? List.of(text)
                : steps.stream().map(Step::name).toList();
    }

    @Override
    public String toString() {
        return text;
    }

    private record Step(String name, boolean any) {}
}
