package dev.gatehouse.issuer.internal.config;

import dev.gatehouse.issuer.internal.InvalidValueException;
import org.jspecify.annotations.Nullable;

/** The {@code iss} of an issuer's tokens, which may hold {@code {tenant}}. */
public record IssuerUri(String template, @Nullable String defaultTenant) {
    public static final String TENANT = "{tenant}";

    /** The {@code iss} of this tenant's tokens, or of the default tenant's. */
    public String forTenant(@Nullable String tenant) {
        if (!template.contains(TENANT)) {
            return template;
        }
        String chosen = tenant != null ? tenant : defaultTenant;
        if (chosen == null) {
            throw new InvalidValueException(
                    "The issuer " + template + " needs a tenant. Give the caller one, or the issuer a default");
        }
        return template.replace(TENANT, chosen);
    }
}
