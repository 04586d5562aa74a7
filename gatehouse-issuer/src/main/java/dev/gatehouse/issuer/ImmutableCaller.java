package dev.gatehouse.issuer;

import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.Digests;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.Texts;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The one {@link Caller}. That is an interface so that {@code alice.client("spa")} does not compile: on a class it
 * would call the static factory and silently drop alice.
 */
record ImmutableCaller(CallerParts parts) implements Caller, CallerParts.Holder {

    static Caller ofUser(String subject) {
        Draft draft = new Draft();
        draft.subject = Texts.required(subject, "A user's subject");
        return draft.build();
    }

    static Caller ofClient(String clientId) {
        Draft draft = new Draft();
        draft.clientId = Texts.required(clientId, "A client id");
        return draft.build();
    }

    @Override
    public Caller clientId(String clientId) {
        return with(draft -> draft.clientId = Texts.required(clientId, "A client id"));
    }

    @Override
    public Caller scopes(String... scopes) {
        return with(draft -> draft.scopes = Texts.words(String.join(" ", List.of(scopes))));
    }

    @Override
    public Caller roles(String... roles) {
        return with(draft -> draft.roles = List.of(roles));
    }

    @Override
    public Caller claim(String name, @Nullable Object value) {
        return claims(Collections.singletonMap(name, value));
    }

    @Override
    public Caller claims(Map<String, ?> claims) {
        return with(draft -> {
            draft.claims.putAll(JsonValues.copyOf(claims));
            draft.removedClaims.removeAll(claims.keySet());
        });
    }

    @Override
    public Caller withoutClaim(String name) {
        return with(draft -> {
            draft.claims.remove(name);
            draft.removedClaims.add(name);
        });
    }

    @Override
    public Caller header(String name, @Nullable Object value) {
        return with(draft -> draft.headers.putAll(JsonValues.copyOf(Collections.singletonMap(name, value))));
    }

    @Override
    public Caller audience(String... audience) {
        return with(draft -> draft.audience = List.of(audience));
    }

    @Override
    public Caller issuer(String name) {
        return with(draft -> draft.issuer = Texts.required(name, "An issuer's name"));
    }

    @Override
    public Caller tenant(String tenant) {
        return with(draft -> draft.tenant = Texts.required(tenant, "A tenant"));
    }

    @Override
    public Caller lifetime(Duration lifetime) {
        return with(draft -> draft.lifetime = Objects.requireNonNull(lifetime, "lifetime"));
    }

    @Override
    public Caller flaw(Flaw flaw) {
        return with(draft -> draft.flaw = Objects.requireNonNull(flaw, "flaw"));
    }

    @Override
    public Caller opaque() {
        return with(draft -> draft.opaque = true);
    }

    @Override
    public Caller boundTo(DpopKey key) {
        return claim("cnf", Map.of("jkt", key.thumbprint()));
    }

    @Override
    public Caller boundTo(X509Certificate certificate) {
        try {
            return claim("cnf", Map.of("x5t#S256", Digests.sha256(certificate.getEncoded())));
        } catch (CertificateEncodingException e) {
            throw new IllegalArgumentException("The certificate cannot be encoded", e);
        }
    }

    /** Short, because test runs are named by it. */
    @Override
    public String toString() {
        StringJoiner details = new StringJoiner(", ", " (", ")").setEmptyValue("");
        if (!parts.isMachine() && parts.clientId() != null) {
            details.add("client " + parts.clientId());
        }
        if (!parts.scopes().isEmpty()) {
            details.add("scopes " + String.join(" ", parts.scopes()));
        }
        if (!parts.roles().isEmpty()) {
            details.add("roles " + String.join(" ", parts.roles()));
        }
        if (parts.issuer() != null) {
            details.add("issuer " + parts.issuer());
        }
        if (parts.tenant() != null) {
            details.add("tenant " + parts.tenant());
        }
        if (parts.opaque()) {
            details.add("opaque");
        }
        if (parts.flaw() != null) {
            details.add(parts.flaw().name());
        }
        return (parts.isMachine() ? "client " : "") + parts.name() + details;
    }

    private Caller with(Consumer<Draft> change) {
        Draft draft = new Draft(parts);
        change.accept(draft);
        return draft.build();
    }

    private static final class Draft {
        final Map<String, @Nullable Object> claims = new LinkedHashMap<>();
        final Set<String> removedClaims = new LinkedHashSet<>();
        final Map<String, @Nullable Object> headers = new LinkedHashMap<>();
        List<String> scopes = List.of();
        List<String> roles = List.of();
        List<String> audience = List.of();

        @Nullable
        String subject;

        @Nullable
        String clientId;

        @Nullable
        String issuer;

        @Nullable
        String tenant;

        @Nullable
        Duration lifetime;

        @Nullable
        Flaw flaw;

        boolean opaque;

        Draft() {}

        Draft(CallerParts from) {
            claims.putAll(from.claims());
            removedClaims.addAll(from.removedClaims());
            headers.putAll(from.headers());
            scopes = from.scopes();
            roles = from.roles();
            audience = from.audience();
            subject = from.subject();
            clientId = from.clientId();
            issuer = from.issuer();
            tenant = from.tenant();
            lifetime = from.lifetime();
            flaw = from.flaw();
            opaque = from.opaque();
        }

        Caller build() {
            return new ImmutableCaller(new CallerParts(
                    subject,
                    clientId,
                    scopes,
                    roles,
                    Collections.unmodifiableMap(claims),
                    Collections.unmodifiableSet(removedClaims),
                    Collections.unmodifiableMap(headers),
                    audience,
                    issuer,
                    tenant,
                    lifetime,
                    flaw,
                    opaque));
        }
    }
}
