package dev.gatehouse.issuer;

/** All the state of one issuer. A server holds one or more. */
final class Realm {
    /** Empty for the server's first issuer, else {@code /name}. */
    final String path;

    final String url;
    final String issuerUri;
    final Settings settings;
    final KeyRing keys;
    final Ledger ledger;
    final Minter minter;
    final Outage outage = new Outage();
    final Traffic traffic = new Traffic();

    Realm(String origin, String path, Settings settings) {
        this.path = path;
        this.settings = settings;
        url = origin + path;
        issuerUri = settings.issuerUri != null ? settings.issuerUri : url;
        keys = new KeyRing(settings);
        ledger = new Ledger(settings, keys);
        minter = new Minter(settings, issuerUri, keys, ledger);
    }

    /** Returns false if the token is not this issuer's. */
    boolean revoke(String token) {
        return ledger.revoke(token);
    }

    void reset() {
        outage.end();
        keys.reset();
        ledger.forgetRevocations();
        traffic.clear();
    }
}
