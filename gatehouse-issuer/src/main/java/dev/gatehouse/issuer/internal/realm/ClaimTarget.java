package dev.gatehouse.issuer.internal.realm;

/** What a mapper can write into. */
public enum ClaimTarget {
    ACCESS_TOKEN("access.token.claim"),
    LIGHTWEIGHT_ACCESS_TOKEN("lightweight.claim"),
    ID_TOKEN("id.token.claim"),
    USERINFO("userinfo.token.claim");

    /** The mapper's setting that switches it on for this target. */
    final String setting;

    ClaimTarget(String setting) {
        this.setting = setting;
    }
}
