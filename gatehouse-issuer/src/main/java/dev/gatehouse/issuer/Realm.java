package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All the state of one issuer. A server holds one or more. */
final class Realm {
    static final int MAX_USED_IDS = 10_000;

    /** Empty for the server's first issuer, else {@code /name}. */
    final String path;

    /** A live view of every issuer on the server, this one included. */
    final Collection<Realm> neighbours;

    final String url;
    final String issuerUri;
    final Settings settings;
    final KeyRing keys;
    final Ledger ledger;
    final Minter minter;
    final SignIns signIns;
    final AuthorizationCodes codes;
    final RefreshTokens refreshTokens;
    final DeviceFlow devices;
    final Outage outage = new Outage();
    final Traffic traffic = new Traffic();
    private final BoundedStore<Boolean> usedIds = new BoundedStore<>(MAX_USED_IDS);

    Realm(String origin, String path, Settings settings, Collection<Realm> neighbours) {
        this.path = path;
        this.settings = settings;
        this.neighbours = neighbours;
        url = origin + path;
        issuerUri = settings.issuerUri != null ? settings.issuerUri : url;
        keys = new KeyRing(settings, path);
        ledger = new Ledger(settings, keys);
        minter = new Minter(settings, issuerUri, keys, ledger);
        signIns = new SignIns(settings);
        codes = new AuthorizationCodes(settings, ledger);
        refreshTokens = new RefreshTokens(settings, ledger);
        devices = new DeviceFlow(settings);
    }

    /** Revokes an access token, or a refresh token's whole session. Returns false if it is not this issuer's. */
    boolean revoke(String token) {
        RefreshTokens.Entry refresh = refreshTokens.find(token);
        if (refresh == null) {
            return ledger.revoke(token);
        }
        ledger.endSession(refresh.session().id());
        return true;
    }

    /** The claims of an active access token from any issuer on the server. */
    @Nullable
    Map<String, @Nullable Object> activeOnThisServer(String token) {
        for (Realm realm : neighbours) {
            Map<String, @Nullable Object> claims = realm.ledger.activeClaimsOf(token);
            if (claims != null && !Minter.WRONG_ISSUER.equals(claims.get("iss"))) {
                return claims;
            }
        }
        return null;
    }

    /** Catches a client that sends one assertion or proof twice. */
    boolean isFirstUse(String id) {
        return usedIds.put(Texts.sha256(id.getBytes(UTF_8)), true) == null;
    }

    boolean reset() {
        traffic.clear();
        List<Boolean> undone = List.of(outage.reset(), keys.reset(), ledger.forgetRevocations());
        return undone.contains(true);
    }
}
