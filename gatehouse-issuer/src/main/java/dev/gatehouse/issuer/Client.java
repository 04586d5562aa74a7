package dev.gatehouse.issuer;

/** A registered client. */
record Client(String id, String secret) {
    @Override
    public String toString() {
        return id;
    }
}
