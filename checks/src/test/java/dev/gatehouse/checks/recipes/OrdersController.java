package dev.gatehouse.checks.recipes;

import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The API of the recipes. Only its routes matter. */
@RestController
class OrdersController {
    @RequestMapping({"/orders", "/admin/users", "/payments"})
    String handle() {
        return "done";
    }
}
