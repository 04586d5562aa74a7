package dev.gatehouse.core.internal.remote;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.gatehouse.core.internal.support.RateLimiter;
import dev.gatehouse.core.internal.support.Text;
import dev.gatehouse.core.internal.token.Json;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds one endpoint in an issuer's metadata (OpenID Connect Discovery, then RFC 8414), and remembers it. */
public final class Discovery implements IssuerEndpoint {
    private static final String OPENID = "/.well-known/openid-configuration";
    private static final String OAUTH = "/.well-known/oauth-authorization-server";

    private final IssuerClient client;
    private final Target target;
    private final String member;
    private final RateLimiter retries;
    private @Nullable CompletableFuture<URI> found;

    /**
     * Whose metadata to read.
     *
     * @param issuerNames what the document may call the issuer; the first is the configured name
     * @param document its address, or null to derive it from the first name
     */
    public record Target(List<String> issuerNames, @Nullable URI document, boolean allowPlainHttp) {}

    /** A failed look-up is tried again only as the limiter lets it. */
    public Discovery(IssuerClient client, Target target, String member, RateLimiter retries) {
        this.client = client;
        this.target = target;
        this.member = member;
        this.retries = retries;
    }

    @Override
    public synchronized CompletableFuture<URI> address() {
        if (found == null || (found.isCompletedExceptionally() && retries.take())) {
            found = lookUp();
        }
        return found;
    }

    @Override
    public synchronized void failed() {
        found = null;
    }

    private CompletableFuture<URI> lookUp() {
        URI document = target.document();
        if (document != null) {
            return fetch(document);
        }
        URI issuer = URI.create(
                AddressPolicy.withoutTrailingSlash(target.issuerNames().get(0)));
        String origin = AddressPolicy.origin(issuer);
        return firstFound(
                Stream.of(issuer + OPENID, origin + OAUTH + issuer.getRawPath(), origin + OPENID + issuer.getRawPath())
                        .distinct()
                        .map(URI::create)
                        .toList());
    }

    /** Of several failures, it reports that of a document that exists, or else the first. */
    private CompletableFuture<URI> firstFound(List<URI> documents) {
        return fetch(documents.get(0)).exceptionallyCompose(failure -> {
            // Only "no such document" is a reason to look elsewhere; an outage would just multiply the wait.
            if (documents.size() == 1 || CallFailedException.statusOf(failure) / 100 != 4) {
                return failedFuture(failure);
            }
            return firstFound(documents.subList(1, documents.size()))
                    .exceptionallyCompose(
                            later -> failedFuture(CallFailedException.statusOf(later) / 100 == 2 ? later : failure));
        });
    }

    private CompletableFuture<URI> fetch(URI document) {
        return client.get("discovery", document, metadata -> read(document, metadata));
    }

    private URI read(URI document, Map<String, Object> metadata) {
        String named = Objects.requireNonNullElse(Json.string(metadata, "issuer"), "");
        // Reached by an inside address, some issuers call themselves by that address.
        boolean namesItsOwnAddress =
                isAtIssuersPath(document) && document.toString().equals(named + OPENID) && target.document() != null;
        // ADFS signs access tokens under another name than ID tokens.
        boolean namesItsAccessTokens = target.issuerNames().get(0).equals(metadata.get("access_token_issuer"));
        if (!target.issuerNames().contains(named) && !namesItsOwnAddress && !namesItsAccessTokens) {
            throw new IllegalArgumentException("names another issuer: "
                    + Text.mismatch(target.issuerNames().subList(0, 1), List.of(named)));
        }
        String address = Json.string(metadata, member);
        if (address == null) {
            throw new IllegalArgumentException("has no " + member);
        }
        try {
            return AddressPolicy.checkListed(inside(document, address), document, target.allowPlainHttp());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("has an unusable " + member + ". " + e.getMessage());
        }
    }

    /** Where the document was reached at the issuer's own path on another host, so are the endpoints it lists. */
    private String inside(URI document, String address) {
        String origin = issuerOrigin();
        return isAtIssuersPath(document) && address.startsWith(origin + "/")
                ? AddressPolicy.origin(document) + address.substring(origin.length())
                : address;
    }

    private boolean isAtIssuersPath(URI document) {
        return (issuerOrigin() + document.getRawPath())
                .equals(AddressPolicy.withoutTrailingSlash(target.issuerNames().get(0)) + OPENID);
    }

    private String issuerOrigin() {
        return target.issuerNames().get(0).replaceFirst("^(https?://[^/]+).*", "$1");
    }
}
