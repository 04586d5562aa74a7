package dev.gatehouse.examples.login;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.AccessMatrix;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.springframework.beans.factory.annotation.Autowired;

@AppTest
class AccessTest {

    @TestFactory
    Stream<DynamicNode> access(@Autowired AccessMatrix matrix) {
        return matrix.caller("user", Caller.user("alice"))
                .caller("reader", Caller.user("rita").scopes("read:notices"))
                // A browser is sent to the login page. Any other client gets the challenge of HTTP Basic.
                .everyRequest(request -> request.header("Accept", "text/html, */*;q=0.8"))
                .verify("access.md");
    }
}
