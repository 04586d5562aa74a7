package dev.gatehouse.examples.messages;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.AccessMatrix;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
class AccessTest {

    @TestFactory
    Stream<DynamicNode> access(@Autowired AccessMatrix matrix) {
        return matrix.caller("user", Caller.user("alice"))
                .caller("reader", Caller.user("rita").scopes("read:messages"))
                .caller("moderator", Caller.user("max").roles("moderator"))
                .verify("access.md");
    }
}
