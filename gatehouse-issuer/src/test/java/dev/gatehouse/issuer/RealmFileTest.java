package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.SavedText;
import dev.gatehouse.issuer.internal.realm.KeycloakRealm;
import dev.gatehouse.issuer.internal.realm.RealmClient;
import dev.gatehouse.issuer.internal.realm.RealmFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealmFileTest {
    @TempDir
    Path folder;

    @Test
    void placeholdersAreFilledAndTheirValuesStayText() throws IOException {
        KeycloakRealm realm =
                read("""
                {'realm': '${env.NAME}', 'enabled': ${ON:true}, 'accessTokenLifespan': ${SECONDS}, 'clients': [
                  {'clientId': 'a', 'secret': '${SECRET}', 'name': '${client_account}'},
                  {'clientId': 'b', 'secret': '${UNSET}'}]}""", Map.of("NAME", "shop", "SECONDS", "42", "SECRET", "\", \"publicClient\": \"true$1\\"));

        assertThat(realm.name()).isEqualTo("shop");
        assertThat(realm.lifetimeOf(CallerParts.of(Caller.user("alice")))).hasSeconds(42);
        assertThat(realm.clients())
                .extracting(RealmClient::secret)
                .containsExactly("\", \"publicClient\": \"true$1\\", "${UNSET}");
        assertThat(realm.warnings()).containsExactly("The variable UNSET is not set, so its placeholder stays as text");
    }

    @Test
    void aFolderExportBringsItsUsersWithTheirHashedPasswords() throws IOException {
        Files.copy(Path.of("src/test/resources/hashed-users.json"), folder.resolve("hashed-users-0.json"));
        KeycloakRealm realm = RealmFile.read(
                Files.writeString(folder.resolve("hashed-realm.json"), "{\"realm\": \"hashed\"}"), name -> null);

        for (String user : List.of("alice", "bob")) {
            assertThat(realm.acceptsPassword(user, user + "-password")).isTrue();
            assertThat(realm.acceptsPassword(user, "other")).isFalse();
        }
    }

    @Test
    void anExportOfAllRealmsGivesTheOneBesidesMaster() throws IOException {
        assertThat(read("[{'realm': 'master'}, {'realm': 'shop'}]", Map.of()).name())
                .isEqualTo("shop");
    }

    @Test
    void compositesMayFormACircle() throws IOException {
        KeycloakRealm realm = read("""
                {'realm': 'r', 'roles': {'realm': [
                  {'name': 'a', 'composites': {'realm': ['b']}}, {'name': 'b', 'composites': {'realm': ['a']}}]},
                 'users': [{'username': 'al', 'enabled': true, 'realmRoles': ['a']}]}""", Map.of());

        assertThat(realm.accessClaims(CallerParts.of(Caller.user("al")), null))
                .containsEntry("realm_access", Map.of("roles", List.of("a", "b")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'clients': [{'clientId': 'a', 'protocolMappers': [{'name': 'm', 'protocol': 'openid-connect', 'protocolMapper': 'script-x.js'}]}] | In the client 'a', the mapper 'm' (script-x.js) is not understood
            'clients': [{'clientId': 'a', 'attributes': {'dpop.bound.access.tokens': 'true'}}] | dpop.bound.access.tokens is ignored
            'clients': [{'clientId': 'a', 'secret': '**********'}] | ten stars
            'clientScopes': [], 'clients': [{'clientId': 'a', 'defaultClientScopes': ['roles']}] | 'roles' does not exist
            'components': {'org.keycloak.storage.UserStorageProvider': [{'name': 'ldap'}]} | User federation
            'organizationsEnabled': true | organization claim
            'clientSessionMaxLifespan': 60, 'clientSessionIdleTimeout': 0 | clientSessionMaxLifespan is ignored
            'clients': [{'clientId': 'admin-cli', 'attributes': {'client.session.max.lifespan': '60'}}] | client.session.max.lifespan is ignored
            'clients': [{'clientId': 'a', 'protocolMappers': [{'protocol': 'openid-connect', 'protocolMapper': 'oidc-usermodel-property-mapper', 'config': {'user.attribute': 'createdTimestamp'}}]}] | is not kept
            """)
    void whatCouldChangeATokenIsNamed(String members, String warning) throws IOException {
        assertThat(read("{'realm': 'r', 'enabled': true, " + members + "}", Map.of())
                        .warnings())
                .singleElement()
                .asString()
                .contains(warning);
    }

    @Test
    void whatCannotChangeATokenIsIgnored() throws IOException {
        KeycloakRealm realm = read("""
                {'realm': 'r', 'enabled': 'true', 'smtpServer': {'host': 'mail'}, 'loginTheme': 'dark',
                 'clients': [{'clientId': 'saml-app', 'protocol': 'saml', 'protocolMappers': [{'name': 'x'}]}],
                 'clientScopes': [{'name': 'unused', 'protocolMappers': [
                   {'protocol': 'openid-connect', 'protocolMapper': 'script-x.js'}]}]}""", Map.of());

        assertThat(realm.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {}                                                               | realm is missing
            {'realm': 'r', 'secret': 'hunter2' 'users': []}                  | not valid JSON near line 1, column 3
            [{'realm': 'a'}, {'realm': 'b'}]                                 | holds 2 realms
            {'realm': '${NAME}'}                                             | must be set
            {'realm': 'r', 'users': {}}                                      | users must be a list
            {'realm': 'r', 'accessTokenLifespan': '5m'}                      | accessTokenLifespan must be a whole number
            {'realm': 'r', 'clients': [{'clientId': 'a', 'publicClient': 1}]}  | clients[0].publicClient must be true or false
            {'realm': 'r', 'users': [{'username': 'al'}, {'username': 'AL'}]}  | users[1].username is given twice
            {'realm': 'r', 'users': [{'username': 'al', 'groups': ['staff']}]} | users[0].groups names the group staff
            """)
    void aBrokenFileIsNamedWithThePlaceAndNoSecret(String text, String reason) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(text, Map.of()))
                .withMessageContainingAll("realm.json", reason)
                .withMessageNotContaining("hunter2");
    }

    @Test
    void aFileMayBeLargerThanAConfigFileButIsBounded() throws IOException {
        String text = "{'realm': 'r', 'displayName': '%s'}";

        assertThat(read(text.formatted("x\\n".repeat(SavedText.MAX_BYTES)), Map.of())
                        .name())
                .isEqualTo("r");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(text.formatted("x".repeat(RealmFile.MAX_BYTES)), Map.of()))
                .withMessageContaining("larger than 16 MB");
    }

    private KeycloakRealm read(String text, Map<String, String> variables) throws IOException {
        return RealmFile.read(Files.writeString(folder.resolve("realm.json"), text.replace('\'', '"')), variables::get);
    }
}
