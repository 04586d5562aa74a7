package dev.gatehouse.core.internal.provider;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.keys.VerificationKey;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules of Microsoft Entra ID that are too long for its entry in {@link Presets}. */
final class Entra {
    private static final Pattern GUID = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    private static final String V1 = "https://sts.windows.net/";
    private static final String V2 = "https://login.microsoftonline.com/";
    private static final String ANY_TENANT = "{tenantid}";

    private Entra() {}

    static @Nullable String discoveryUri(String issuer) {
        return issuer.startsWith(V1) ? V2 + issuer.substring(V1.length()) + ".well-known/openid-configuration" : null;
    }

    static @Nullable String mistakeIn(String issuer) {
        String form = GUID.matcher(issuer).replaceFirst("{tenant}");
        boolean isMicrosofts = issuer.startsWith(V1) || issuer.startsWith(V2);
        return isMicrosofts && !form.equals(V1 + "{tenant}/") && !form.equals(V2 + "{tenant}/v2.0")
                ? "No token has this iss. Use " + V2 + "TENANT/v2.0 for v2 tokens or " + V1
                        + "TENANT/ for v1 tokens, where TENANT is the tenant's GUID, or {tenant} for many."
                : null;
    }

    /** All tenants share keys, so the signature alone does not say which tenant a token is from. */
    static void checkTenant(Preset.Token token) {
        String tenant = token.tenant() != null ? token.tenant() : tenantIn(token.issuerUri());
        if (tenant == null) {
            return;
        }
        Object tid = token.claims().get("tid");
        token.require(
                GUID.matcher(tenant).matches() && tenant.equals(tid),
                RefusalCode.CLAIM_MISMATCH,
                () -> "expected tid to be the GUID in iss, " + quote(tenant) + ", got " + quote(tid));
        VerificationKey key = token.key();
        String limitedTo = key == null ? null : key.issuer();
        token.require(
                limitedTo == null || isForTenant(limitedTo, tenant),
                RefusalCode.KEY_UNKNOWN,
                () -> "the signing key belongs to issuer " + quote(limitedTo) + ", not " + quote(token.issuerUri()));
    }

    /** Only the tenant counts: a key of the v2 set names a v2 issuer, and signs v1 tokens too. */
    private static boolean isForTenant(String keyIssuer, String tenant) {
        List<String> segments = List.of(keyIssuer.toLowerCase(Locale.ROOT).split("/", -1));
        return segments.contains(ANY_TENANT) || segments.contains(tenant.toLowerCase(Locale.ROOT));
    }

    private static @Nullable String tenantIn(String issuer) {
        return GUID.matcher(issuer)
                .results()
                .map(MatchResult::group)
                .findFirst()
                .orElse(null);
    }

    /** The document of either version, for this tenant or for all, leads to the tenant's keys. */
    static List<String> namesInMetadata(String issuer) {
        return Stream.concat(Stream.of(ANY_TENANT), Stream.ofNullable(tenantIn(issuer)))
                .flatMap(tenant -> Stream.of(V1 + tenant + "/", V2 + tenant + "/v2.0"))
                .toList();
    }

    static @Nullable String groupOverage(Map<String, Object> claims) {
        boolean leftOut = (claims.get("_claim_names") instanceof Map<?, ?> names && names.containsKey("groups"))
                || claims.containsKey("hasgroups");
        return leftOut
                ? "A caller is in too many groups, so Entra ID left them all out of the token (group overage) and they"
                        + " give no authorities. Use app roles, or ask Microsoft Graph."
                : null;
    }
}
