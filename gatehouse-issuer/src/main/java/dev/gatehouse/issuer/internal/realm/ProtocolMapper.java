package dev.gatehouse.issuer.internal.realm;

import dev.gatehouse.issuer.internal.JsonValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One rule for a claim, with its settings under Keycloak's names. */
record ProtocolMapper(MapperType type, Map<String, String> settings) {
    static final String CLAIM_NAME = "claim.name";
    static final String JSON_TYPE = "jsonType.label";
    static final String MULTIVALUED = "multivalued";
    static final String USER_ATTRIBUTE = "user.attribute";
    static final String SESSION_NOTE = "user.session.note";

    private static final Set<String> PROPERTIES =
            Set.of("id", "enabled", "emailverified", "username", "email", "firstname", "lastname");
    private static final Set<String> SESSION_NOTES =
            Set.of("AUTH_TIME", "clientId", "client_id", "clientHost", "clientAddress");

    /** The mappers of a client or a client scope. One that cannot be run is named in a warning. */
    static List<ProtocolMapper> allIn(RealmNode owner, Consumer<String> warn) {
        List<ProtocolMapper> mappers = new ArrayList<>();
        for (RealmNode node : owner.objects("protocolMappers")) {
            String id = node.text("protocolMapper", "no type");
            String label = "the mapper '" + node.text("name", id) + "'";
            MapperType type = MapperType.withId(id);
            if (!node.has("protocol")) {
                throw node.error("protocol", "is missing, and Keycloak imports no mapper without it");
            }
            if (type != null) {
                ProtocolMapper mapper = new ProtocolMapper(type, settingsOf(node.object("config")));
                mappers.add(mapper);
                if (!mapper.hasKnownSource()) {
                    warn.accept(label + " reads a property or session note that is not kept, so its claim is missing");
                }
            } else if (!id.startsWith("oidc-organization-")) {
                // Every export has the organization mapper. The realm gets one warning, if it has organizations.
                warn.accept(label + " (" + id + ") is not understood, so its claims are missing");
            }
        }
        return mappers;
    }

    private static Map<String, String> settingsOf(RealmNode config) {
        Map<String, String> settings = new HashMap<>();
        for (String name : config.names()) {
            String value = config.text(name);
            if (value != null) {
                settings.put(name, value);
            }
        }
        return settings;
    }

    private boolean hasKnownSource() {
        return switch (type) {
            case USER_PROPERTY -> PROPERTIES.contains(setting(USER_ATTRIBUTE).toLowerCase(Locale.ROOT));
            case SESSION_NOTE -> SESSION_NOTES.contains(setting(SESSION_NOTE));
            default -> true;
        };
    }

    boolean writesTo(ClaimTarget target) {
        boolean unset = !settings.containsKey(target.setting);
        boolean forApi = target == ClaimTarget.ACCESS_TOKEN || target == ClaimTarget.LIGHTWEIGHT_ACCESS_TOKEN;
        return switch (type) {
            // These change the roles that later mappers see, and write nothing themselves.
            case ROLE_NAME, HARDCODED_ROLE -> true;
            case AUDIENCE_RESOLVE, WEB_ORIGINS ->
                unset ? target == ClaimTarget.ACCESS_TOKEN : (forApi && is(target.setting));
            case AUDIENCE, ACR, SUBJECT -> target != ClaimTarget.USERINFO && is(target.setting);
            default -> is((unset && target == ClaimTarget.USERINFO) ? ClaimTarget.ID_TOKEN.setting : target.setting);
        };
    }

    boolean is(String setting) {
        return "true".equals(settings.get(setting));
    }

    String setting(String name) {
        return settings.getOrDefault(name, "");
    }

    /** The claim's name, a level to a dot. A dot after a backslash is part of a name. Empty if it has no name. */
    List<String> claimPath(String client) {
        return Arrays.stream(setting(CLAIM_NAME).split("(?<!\\\\)\\.", -1))
                .filter(name -> !name.isEmpty())
                .map(name -> name.replace("\\.", ".").replace("${client_id}", client))
                .toList();
    }

    /** The claim for these values: a list or else the first, in the mapper's JSON type. Null if there is none. */
    @Nullable
    Object claimOf(List<String> values, boolean multivalued) {
        List<Object> typed = values.stream()
                .limit(multivalued ? values.size() : 1)
                .map(this::typed)
                .filter(Objects::nonNull)
                .toList();
        return typed.isEmpty() ? null : multivalued ? typed : typed.get(0);
    }

    private @Nullable Object typed(String value) {
        return switch (setting(JSON_TYPE)) {
            case "boolean" -> Boolean.valueOf(value);
            case "int", "long" -> value.matches("[+-]?\\d{1,18}") ? Long.valueOf(value) : null;
            case "JSON" -> JsonValues.parseValue(value);
            default -> value;
        };
    }
}
