package dev.gatehouse.spring.contract;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Handlers that each note the role which their route demands, whenever they run. */
@RestController
class GuardedHandlers {
    static final String ROUTES = """
            gatehouse.routes:
              - { match: /, roles: root }
              - { match: [/admin/**, /api/admin/**], roles: admin }
              - { match: DELETE /open/*, roles: owner }
              - { match: [/files/secret, /files/*.key], roles: files }
              - { match: /function, roles: function }
              - { match: [/raw/**, /v1/raw/**], roles: raw }
              - { match: [/report.txt, /private/**], roles: reader }
              - { match: /actuator/**, roles: ops }
              - { match: [/open/**, /api/open/**, /v1/open/**], access: public }
            spring.web.resources.static-locations: classpath:/guarded/
            management.endpoints.web.exposure.include: guarded
            """;

    final Queue<String> ran = new ConcurrentLinkedQueue<>();

    String run(String role) {
        ran.add(role);
        return "ran";
    }

    @GetMapping("/")
    String root() {
        return run("root");
    }

    @GetMapping({"/admin", "/admin/{id}", "/admin/deep/**", "/api/admin"})
    String admin() {
        return run("admin");
    }

    @DeleteMapping("/open/item")
    String delete() {
        return run("owner");
    }

    @GetMapping("/files/{name}")
    String file(@PathVariable("name") String name) {
        return name.equals("secret") ? run("files") : "another file";
    }

    @GetMapping("/files/*.key")
    String key() {
        return run("files");
    }

    @org.springframework.boot.actuate.endpoint.annotation.Endpoint(id = "guarded")
    public static class Operations {
        private final GuardedHandlers handlers;

        Operations(GuardedHandlers handlers) {
            this.handlers = handlers;
        }

        @ReadOperation
        public String read() {
            return handlers.run("ops");
        }
    }
}
