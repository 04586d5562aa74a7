package dev.gatehouse.examples.posts;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.AccessMatrix;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.resttestclient.autoconfigure.AutoConfigureRestTestClient;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;

/** Annotated like {@link PostsContract}, so that both share one running app. */
@SpringBootTest(webEnvironment = WebEnvironment.RANDOM_PORT)
@AutoConfigureRestTestClient
class AccessTest {
    @Autowired
    PostRepository posts;

    @TestFactory
    Stream<DynamicNode> access(@Autowired AccessMatrix matrix) {
        return matrix.caller("reader", Caller.user("rita"))
                .caller("author", Caller.user("alice").scopes("write:posts"))
                .caller("cleaner", Caller.client("cleaner").scopes("delete:posts"))
                .caller("partner", Caller.user("pat").issuer("partner").scopes("write:posts"))
                .beforeEach(posts::deleteAllInBatch)
                .example("POST /posts", request -> request.json("{\"title\": \"Hello\", \"content\": \"World\"}"))
                .example("PUT /posts/{id}", this::edit)
                .example("DELETE /posts/{id}", request -> request.path("id", newPost()))
                .verify("access.md");
    }

    private void edit(AccessMatrix.Request request) {
        request.path("id", newPost()).json("{\"title\": \"Hello\", \"content\": \"Again\", \"version\": 0}");
    }

    private long newPost() {
        Post post = new Post("Hello", "World", new Author("https://login.example", "alice"));
        return posts.save(post).view().id();
    }
}
