package dev.gatehouse.spring.internal.routes;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.server.PathContainer;

class DestinationTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /admin               | /admin            | /admin
            /ADMIN               | /admin            | /admin
            /admin/              | /admin            | /admin
            /admin               | /admin/           | /admin/
            /admin;a=b           | /admin            | /admin
            /%61dmin             | /admin            | /admin
            //admin/%20          | /admin            | /admin
            /%20/admin           | /admin            | /admin
            /;a=b/users/7        | /users/{id}       | /users/7
            /users/;a=b/7/x      | /users/{id}/**    | /users/7/x
            /users/%20/7         | /users/{id}       | /users/7
            /adm                 | /admin            | /admin
            /                    | /                 | /
            //                   | /**               | /
            /Users/7             | /users/{id}       | /users/7
            /users/7/            | /users/{id}       | /users/7
            /users/7/Keys        | /users/{id}/keys  | /users/7/keys
            /users/%207%20       | /users/{id}       | /users/7
            /users/%20           | /users/{id}       | '/users/ '
            /users/a%2Fb%3Bc%25  | /users/{id}       | /users/a%2Fb%3Bc%25
            /Files/A.txt         | /files/*.txt      | /files/A.txt
            /Files/A             | /files/?          | /files/A
            /files/A/b/          | /files/**         | /files/A/b/
            /Files/A/b/          | /files/**         | /files/A/b/
            /Files/A/b           | /files/{*name}    | /files/A/b
            /files/a%2Fb         | /files/{*name}    | /files/a/b
            /files/a%2Fb%5Cc     | /files/**         | /files/a/b/c
            /files/a/../b/./c    | /files/**         | /files/b/c
            /files/%20/%7Fa      | /files/**         | /files/a
            /A/x/y/End           | /a/**/end         | /a/x/y/end
            /a/x/End             | /a/**/end         | /a/x/end
            """)
    void aPathIsSpeltAsItsHandlerKnowsIt(String path, String pattern, String canonical) {
        assertThat(CanonicalPath.of(PathContainer.parsePath(path), pattern)).isEqualTo(canonical);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/a b", "/a%62", "/a;b", "/a\\b", "/a//b", "/a/./b"})
    void aPathThatAServerWouldCleanUpIsNotPlain(String path) {
        assertThat(CanonicalPath.isPlain(path)).isFalse();
        assertThat(CanonicalPath.isPlain("/a/b.c/d")).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET    | ''  | /admin   | /admin  | false | ''
            GET    | ''  | /admin   |         | false | ''
            GET    | ''  | /ADMIN   | /admin  | false | /admin
            GET    | ''  | /ADMIN   | /{page} | false | ''
            GET    | ''  | /ADMIN   | /{page} | true  | /admin
            GET    | ''  | /other   | /{page} | true  | ''
            GET    | /v2 | /admin   | /admin  | false | /admin
            GET    | /v2 | /keys    | /keys   | false | /v2/keys
            GET    | /v2 | /open    | /open   | false | ''
            delete | ''  | /posts   |         | false | DELETE /posts
            """)
    void theRoutesOfAHandlersOtherSpellingsApplyToo(
            String method, String prefix, String path, String pattern, boolean ignoresCase, String match) {
        Routes routes =
                Rules.routes("/admin & roles=a", "/v2/keys & roles=a", "/open & access=public", "DELETE /posts");
        Destination destination = new Destination(prefix, PathContainer.parsePath(path), pattern, ignoresCase);

        assertThat(destination.fullPath().value()).isEqualTo(prefix + path);
        assertThat(destination.otherRoutesIn(routes, method).stream()
                        .map(route -> route.matches().get(0).toString())
                        .distinct())
                .containsExactly(match.isEmpty() ? new String[0] : new String[] {match});
    }
}
