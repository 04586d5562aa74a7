package dev.gatehouse.examples.quickstart;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.AccessMatrix;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.parallel.Isolated;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.resttestclient.autoconfigure.AutoConfigureRestTestClient;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;

/** Annotated like {@link RealPortTest}, so that both share one running app. */
@SpringBootTest(webEnvironment = WebEnvironment.RANDOM_PORT)
@AutoConfigureRestTestClient
@Isolated
class AccessTest {

    @TestFactory
    Stream<DynamicNode> access(@Autowired AccessMatrix matrix) {
        return matrix.caller("user", Caller.user("alice"))
                .caller("reader", Caller.user("rita").scopes("read:messages"))
                .verify("access.md");
    }
}
