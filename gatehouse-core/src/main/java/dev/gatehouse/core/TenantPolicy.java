package dev.gatehouse.core;

/**
 * As a bean, decides which values of {@code {tenant}} are trusted, for issuers that list no {@code tenants}.
 *
 * <pre>{@code
 * @Bean
 * TenantPolicy payingCustomers(Customers customers) {
 *     return (issuer, tenant) -> customers.isActive(tenant);
 * }
 * }</pre>
 *
 * <p>It is asked on every request and before the token is verified, so the tenant is a stranger's text: at most 63
 * letters, digits, dots, hyphens and underscores. It may block. An exception is answered with 503.
 */
@FunctionalInterface
public interface TenantPolicy {

    /** Returns whether tokens of this tenant are trusted. The issuer is its configured name. */
    boolean allows(String issuer, String tenant);
}
