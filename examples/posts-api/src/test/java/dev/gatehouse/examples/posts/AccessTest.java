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
    @TestFactory
    Stream<DynamicNode> access(@Autowired AccessMatrix matrix) {
        return matrix.caller("reader", Caller.user("rita"))
                .caller("author", Caller.user("alice").scopes("write:posts"))
                .caller("cleaner", Caller.client("cleaner").scopes("delete:posts"))
                .caller("partner", Caller.user("pat").issuer("partner").scopes("write:posts"))
                .caller("moderator", Caller.user("max").roles("moderator"))
                .verify("access.md");
    }
}
