package dev.gatehouse.issuer.internal.server;

import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.IssuerUri;
import dev.gatehouse.issuer.internal.endpoint.MetadataHandler;
import dev.gatehouse.issuer.internal.http.EndpointPaths;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.FaultInjector;
import dev.gatehouse.issuer.internal.http.RequestLog;
import dev.gatehouse.issuer.internal.key.KeyRing;
import dev.gatehouse.issuer.internal.key.SigningKeyFile;
import dev.gatehouse.issuer.internal.realm.KeycloakRealm;
import dev.gatehouse.issuer.internal.token.IssuerDirectory;
import dev.gatehouse.issuer.internal.token.ProviderShape;
import dev.gatehouse.issuer.internal.token.RealmShape;
import dev.gatehouse.issuer.internal.token.RefreshTokenStore;
import dev.gatehouse.issuer.internal.token.TokenFactory;
import dev.gatehouse.issuer.internal.token.TokenShape;
import dev.gatehouse.issuer.internal.token.TokenStore;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One issuer on a server: its keys, its stores and its addresses. */
public final class HostedIssuer {
    /** Empty for the server's first issuer, else {@code /name}. */
    public final String path;

    public final String url;

    /** Where its endpoints are published: its address, and a realm's path. */
    public final String base;

    public final EndpointPaths paths;
    public final IssuerUri issuerUri;
    public final IssuerConfig config;
    public final KeyRing keys;
    public final TokenStore tokenStore;
    public final TokenFactory tokenFactory;
    public final FaultInjector faults = new FaultInjector();
    public final RequestLog requestLog = new RequestLog();

    private final RefreshTokenStore refreshTokens;
    private final TokenShape shape;
    private final IssuerDirectory issuers;
    private final MetadataHandler metadata;
    private @Nullable IssuerHandlers handlers;

    public HostedIssuer(
            String origin,
            String path,
            IssuerConfig config,
            @Nullable SigningKeyFile keyFile,
            IssuerDirectory issuers) {
        this.path = path;
        this.config = config;
        this.issuers = issuers;
        url = origin + path;
        KeycloakRealm realm = config.realm();
        base = realm == null ? url : url + realm.path();
        paths = realm == null ? EndpointPaths.PLAIN : EndpointPaths.OF_KEYCLOAK;
        shape = realm == null ? new ProviderShape(config) : new RealmShape(config, realm);
        issuerUri = new IssuerUri(Objects.requireNonNullElse(config.issuerUri(), base), config.tenant());
        keys = new KeyRing(config, path, keyFile);
        tokenStore = new TokenStore(config, keys);
        tokenFactory = new TokenFactory(config, issuerUri, shape, keys, tokenStore);
        refreshTokens = new RefreshTokenStore(config, issuerUri, shape, tokenStore);
        metadata = new MetadataHandler(config, issuerUri, paths, keys, faults);
    }

    EndpointResponse handle(IssuerRoute route, EndpointRequest request) {
        if (route == IssuerRoute.DISCOVERY) {
            return metadata.discovery(request);
        }
        return route == IssuerRoute.JWKS ? metadata.keySet() : handlers().handle(route, request);
    }

    /** Made at first use, since most tests only mint tokens and fetch keys, and loading the rest would slow them. */
    private synchronized IssuerHandlers handlers() {
        if (handlers == null) {
            handlers = new IssuerHandlers(new IssuerHandlers.Parts(
                    path,
                    url,
                    config,
                    issuerUri,
                    shape,
                    keys,
                    tokenStore,
                    tokenFactory,
                    refreshTokens,
                    faults,
                    requestLog,
                    issuers));
        }
        return handlers;
    }

    /** Whether a path is its realm's, or one where its provider's SDK would look. */
    boolean alsoAnswersAt(String prefix) {
        if (!prefix.startsWith(path + "/")) {
            return false;
        }
        String rest = prefix.substring(path.length());
        if (config.realm() != null) {
            return rest.equals(config.realm().path());
        }
        return !issuerUri.template().contains(IssuerUri.TENANT)
                && config.provider().isSdkPath(rest);
    }

    /** Revokes an access token, or a refresh token's whole session. Returns false if it is not this issuer's. */
    public boolean revoke(String token) {
        return refreshTokens.revoke(token) || tokenStore.revoke(token);
    }

    /** Returns whether there was anything but counts to undo. */
    public boolean reset() {
        requestLog.clear();
        List<Boolean> undone = List.of(faults.reset(), keys.reset(), tokenStore.forgetRevocations());
        return undone.contains(true);
    }
}
