package dev.gatehouse.test.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.AccessMatrix;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.TestFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.TestPropertySource;

/**
 * An app on each stack, with the table that the matrix wrote for it on Boot 3. This module runs them on Boot 3, and
 * gatehouse-test runs the same files on Boot 4.
 */
public class UpgradeTest {

    public static Stream<DynamicNode> verify(AccessMatrix matrix, String table) {
        return matrix.caller("reader", Caller.user("rita"))
                .caller("writer", Caller.user("will").scopes("write"))
                .caller("admin", Caller.user("ada").scopes("admin"))
                .example("POST /tickets", request -> request.json("{\"title\": \"Printer\"}"))
                .example("POST /attachments", request -> request.part("note", "note.txt", "Jammed".getBytes(UTF_8)))
                .verify(table);
    }

    @Nested
    @SpringBootTest(classes = ServletTickets.class)
    @TestPropertySource("/upgrade/app.properties")
    class OnServlet {
        @TestFactory
        Stream<DynamicNode> theTableHolds(@Autowired AccessMatrix matrix) {
            return verify(matrix, "upgrade/servlet.md");
        }
    }

    @Nested
    @SpringBootTest(classes = ReactiveTickets.class, properties = "spring.main.web-application-type=reactive")
    @TestPropertySource("/upgrade/app.properties")
    class OnWebFlux {
        @TestFactory
        Stream<DynamicNode> theTableHolds(@Autowired AccessMatrix matrix) {
            return verify(matrix, "upgrade/webflux.md");
        }
    }
}
