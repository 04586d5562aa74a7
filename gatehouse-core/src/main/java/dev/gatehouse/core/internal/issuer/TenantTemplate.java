package dev.gatehouse.core.internal.issuer;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An {@code issuer-uri} with {@code {tenant}} in it. A tenant can never change where the rest of an address leads. */
final class TenantTemplate {
    static final String PLACEHOLDER = "{tenant}";
    private static final Pattern PATH_SEGMENT = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,62}");
    private static final Pattern HOST_LABEL = Pattern.compile("[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?");
    private static final Pattern IN_HOST = Pattern.compile("(?i:https?)://[^/?#]*\\{tenant}.*");
    private static final Pattern BEFORE_A_DOMAIN =
            Pattern.compile("(?i:https?)://[\\w.-]*\\{tenant}[\\w-]*\\.[\\w-]+.*");

    private final List<String> spellings;
    private final Pattern tenantShape;

    /** The addresses are all those that a tenant will be written into. */
    TenantTemplate(List<String> spellings, List<String> addresses) {
        this.spellings = spellings;
        this.tenantShape = addresses.stream().anyMatch(TenantTemplate::isInHost) ? HOST_LABEL : PATH_SEGMENT;
    }

    /** Returns the text with a sample tenant in it, or throws {@link IllegalArgumentException}. */
    static String sample(String text) {
        if (text.indexOf(PLACEHOLDER) != text.lastIndexOf(PLACEHOLDER)) {
            throw new IllegalArgumentException("It holds {tenant} more than once. Keep one.");
        }
        if (isInHost(text) && !BEFORE_A_DOMAIN.matcher(text).matches()) {
            throw new IllegalArgumentException(
                    "A token could choose the host. Put {tenant} before a domain of yours, or in the path.");
        }
        String sample = fill(text, "tenant");
        if (sample.contains("{")) {
            throw new IllegalArgumentException("The only placeholder is {tenant}.");
        }
        return sample;
    }

    static boolean isInHost(String address) {
        return IN_HOST.matcher(address).matches();
    }

    static String fill(String text, @Nullable String tenant) {
        return tenant == null ? text : text.replace(PLACEHOLDER, tenant);
    }

    boolean isSafe(String tenant) {
        return tenantShape.matcher(tenant).matches();
    }

    /** Returns the tenant that this {@code iss} names, or null if it does not fit. */
    @Nullable
    String tenantOf(String iss) {
        for (String spelling : spellings) {
            int start = spelling.indexOf(PLACEHOLDER);
            int end = iss.length() - (spelling.length() - start - PLACEHOLDER.length());
            if (end > start) {
                String tenant = iss.substring(start, end);
                if (isSafe(tenant) && fill(spelling, tenant).equals(iss)) {
                    return tenant;
                }
            }
        }
        return null;
    }
}
