package dev.gatehouse.test.internal.matrix.users;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class TwinsTest {
    private static final String ID = "0a0a0a0a-1111-4222-8333-444444444444";

    private final Twins twins = new Twins(Set.of("badge"), "account_id");

    @Test
    void everyClaimThatNamesTheUserDiffersAndKeepsItsShape() {
        Caller caller = Caller.user(ID)
                .claim("email", "ada@acme.example")
                .claim("https://acme.example/user_id", 7)
                .claim("badge", "42")
                .claim("handle", ID)
                .claim("user", Map.of("id", "u7"));

        CallerParts twin = CallerParts.of(twins.of(caller, "twin"));

        assertThat(UUID.fromString(twin.name())).isNotEqualTo(UUID.fromString(ID));
        assertThat(twin.claims())
                .containsEntry("email", "ada-twin@acme.example")
                .containsEntry("handle", twin.name())
                .containsEntry("user", Map.of("id", "u7-twin"));
        assertThat((Long) twin.claims().get("https://acme.example/user_id")).isNotEqualTo(7);
        assertThat((String) twin.claims().get("badge")).matches("\\d+").isNotEqualTo("42");
    }

    @Test
    void rightsAndTheTenantStayEvenWhereTheyEqualTheName() {
        Caller caller = Caller.user("admin")
                .clientId("web")
                .issuer("staff")
                .scopes("read")
                .roles("admin")
                .claim("role", "admin")
                .claim("account_id", "acme")
                .claim("org", Map.of("id", "o1"))
                .opaque();

        assertThat(CallerParts.of(twins.of(caller, "twin")))
                .returns("admin-twin", CallerParts::subject)
                .usingRecursiveComparison()
                .ignoringFields("subject")
                .isEqualTo(CallerParts.of(caller));
    }

    @Test
    void aNestedIdBelongsToTheObjectAroundItUnderANamespaceToo() {
        Caller caller = Caller.user("ada")
                .claim("https://acme.example/org", Map.of("id", "o1", "name", "Acme"))
                .claim("https://acme.example/user", Map.of("id", "u7"))
                .claim("https://acme.example/name", "Ada");

        assertThat(CallerParts.of(twins.of(caller, "twin")).claims())
                .containsEntry("https://acme.example/org", Map.of("id", "o1", "name", "Acme"))
                .containsEntry("https://acme.example/user", Map.of("id", "u7-twin"))
                .containsEntry("https://acme.example/name", "Ada-twin");
    }

    @Test
    void aMachinesTwinIsAnotherMachine() {
        assertThat(CallerParts.of(twins.of(Caller.client("batch"), "twin")))
                .returns(true, CallerParts::isMachine)
                .returns("batch-twin", CallerParts::clientId);
    }
}
